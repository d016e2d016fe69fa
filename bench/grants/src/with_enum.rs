//! Roles as an enum: the faster set-up.

use std::collections::HashSet;

use actix_web::dev::ServiceRequest;
use actix_web::error::ErrorUnauthorized;
use actix_web::{App, Error, get, post};
use actix_web_grants::{GrantsMiddleware, protect};

#[derive(PartialEq, Eq, Hash)]
enum Role {
    Member,
    Admin,
}

async fn identify(request: &ServiceRequest) -> Result<HashSet<Role>, Error> {
    match bench_web::claimed_role(request.request()) {
        Some(b"admin") => Ok(HashSet::from([Role::Admin])),
        Some(b"member") => Ok(HashSet::from([Role::Member])),
        _ => Err(ErrorUnauthorized("Unauthorized")),
    }
}

#[get("/cats")]
#[protect("Role::Admin", ty = "Role")]
async fn list() -> &'static str {
    "ok"
}

#[post("/cats")]
#[protect("Role::Admin", ty = "Role")]
async fn create() -> &'static str {
    "ok"
}

#[protect("Role::Admin", ty = "Role")]
async fn other() -> &'static str {
    "other"
}

pub fn run(work: &str) {
    bench_web::run(work, |routes| {
        App::new()
            .wrap(GrantsMiddleware::with_extractor(identify))
            .configure(|config| bench_web::pad(config, routes, other))
            .service(list)
            .service(create)
    });
}
