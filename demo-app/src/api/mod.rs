//! The JSON API.

mod account;
mod admin;
mod articles;
mod comments;
mod tenants;

use actix_web::get;
use actix_web::web::ServiceConfig;
use nestguard::prelude::*;

pub fn routes(config: &mut ServiceConfig) {
    config
        .service(health)
        .service((account::login, account::me, account::my_abilities))
        .service(admin::stats)
        .service((
            articles::list_articles,
            articles::create_article,
            articles::show_article,
            articles::update_article,
            articles::delete_article,
        ))
        .service((comments::show_comment, comments::update_comment))
        .service((
            tenants::list_tenants,
            tenants::organizations::Controller,
            tenants::brands::Controller,
            tenants::stores::Controller,
        ));
}

/// Tells that the process is up.
#[utoipa::path(responses((status = 200, body = str)))]
#[get("/health")]
#[public]
pub async fn health() -> &'static str {
    "ok"
}
