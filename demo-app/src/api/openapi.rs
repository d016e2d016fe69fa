//! The OpenAPI document. utoipa describes the operations, and nestguard adds who may call them.

use actix_web::web::{Data, Json};
use nestguard::openapi::{Security, Undocumented};
use nestguard::prelude::*;
use nestguard::routes::get;
use utoipa::OpenApi as _;
use utoipa::openapi::OpenApi;

use super::tenants::{brands, organizations, stores};
use super::{account, admin, articles, comments, health, openapi, tenants};

#[derive(utoipa::OpenApi)]
#[openapi(
    info(title = "nestguard demo"),
    paths(
        health::health,
        openapi::show_document,
        account::login,
        account::me,
        account::my_abilities,
        admin::stats,
        articles::list_articles,
        articles::create_article,
        articles::show_article,
        articles::update_article,
        articles::delete_article,
        articles::add_reviewer,
        articles::remove_reviewer,
        comments::show_comment,
        comments::update_comment,
        tenants::list_tenants,
        organizations::show_organization,
        organizations::rename_organization,
        organizations::delete_organization,
        brands::show_brand,
        brands::rename_brand,
        brands::delete_brand,
        stores::show_store,
        stores::rename_store,
        stores::delete_store,
    )
)]
struct Api;

/// Built at start-up, so an operation whose rules cannot be found stops the service from starting.
pub fn document(guards: &Guards) -> Result<OpenApi, Undocumented> {
    let mut document = Api::openapi();
    Security::bearer(guards).apply(&mut document)?;
    Ok(document)
}

/// This document.
#[utoipa::path(responses((status = 200, description = "OK", body = Object)))]
#[get("/api/openapi.json")]
#[public]
pub async fn show_document(document: Data<OpenApi>) -> Json<Data<OpenApi>> {
    Json(document)
}
