//! Server-rendered pages. A button appears where `can` says so, and its route checks again.

mod account;
mod articles;
mod comments;
mod roles;
mod system;
mod tenants;
mod view;

use actix_web::http::{StatusCode, header};
use actix_web::middleware::DefaultHeaders;
use actix_web::web::{self, Data, ServiceConfig};
use actix_web::{HttpRequest, HttpResponse, Responder};
use minijinja::context;
use nestguard::prelude::*;

use crate::auth::Tokens;

pub const STYLESHEET: &str = "/assets/style.css";

pub fn routes(config: &mut ServiceConfig, tokens: Data<Tokens>) {
    config
        .route(STYLESHEET, web::get().to(stylesheet))
        .service(system::scope())
        .service(account::Account { tokens })
        .service((
            articles::index,
            articles::new,
            articles::create,
            articles::show,
            articles::edit,
            articles::update,
            articles::delete,
            articles::assign,
            articles::unassign,
        ))
        .service((comments::create, comments::edit, comments::update))
        .service((
            roles::store_roles::Controller,
            tenants::index,
            tenants::organizations::Controller,
            tenants::brands::Controller,
            tenants::stores::Controller,
        ));
}

/// The refusal hook. Outside the API, a guest is sent to sign in, and a browser is shown a page.
pub fn refusal(request: &HttpRequest, rejection: &Rejection) -> Option<HttpResponse> {
    // The path only chooses the format of a refusal. It never grants anything.
    if request.match_info().as_str().starts_with("/api/") {
        return None;
    }
    let status = rejection.status();
    if status == StatusCode::UNAUTHORIZED {
        return Some(view::see_other("/login"));
    }
    let accept = request.headers().get(header::ACCEPT)?.to_str().ok()?;
    if !accept.contains("text/html") {
        return None;
    }
    let values = context! { status => status.to_string(), message => rejection.message() };
    let page = view::render("error.html", values).ok()?;
    let response = page.customize().with_status(status).respond_to(request);
    Some(response.map_into_boxed_body())
}

/// No script runs, no other site frames a page, and no cache keeps one user's answer for another.
pub fn security_headers() -> DefaultHeaders {
    let policy = "default-src 'none'; style-src 'self'; form-action 'self'; frame-ancestors 'none'";
    DefaultHeaders::new()
        .add((header::CONTENT_SECURITY_POLICY, policy))
        .add((header::X_CONTENT_TYPE_OPTIONS, "nosniff"))
        .add((header::CACHE_CONTROL, "no-store"))
}

/// A plain actix route, which `.open(..)` in the set-up opens to guests.
async fn stylesheet() -> HttpResponse {
    HttpResponse::Ok()
        .content_type("text/css; charset=utf-8")
        .body(include_str!("../../assets/style.css"))
}
