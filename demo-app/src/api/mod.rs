//! The JSON API.

mod account;
mod admin;
mod articles;
mod comments;
mod health;
mod openapi;
mod tenants;

use actix_web::web::{self, ServiceConfig};

pub use openapi::document;

pub fn routes(config: &mut ServiceConfig) {
    config
        .service((health::health, openapi::show_document))
        .service((account::login, account::my_abilities))
        .route("/api/me", web::get().to(account::me))
        .service(admin::stats)
        .service((
            articles::list_articles,
            articles::create_article,
            articles::show_article,
            articles::update_article,
            articles::delete_article,
            articles::add_reviewer,
            articles::remove_reviewer,
        ))
        .service((comments::show_comment, comments::update_comment))
        .service((
            tenants::list_tenants,
            tenants::organizations::Controller,
            tenants::brands::Controller,
            tenants::stores::Controller,
        ));
}
