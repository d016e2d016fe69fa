//! Roles as strings: the default set-up.

use std::collections::HashSet;

use actix_web::dev::ServiceRequest;
use actix_web::error::ErrorUnauthorized;
use actix_web::{App, Error, get, post};
use actix_web_grants::{GrantsMiddleware, protect};

async fn identify(request: &ServiceRequest) -> Result<HashSet<String>, Error> {
    match bench_web::claimed_role(request.request()) {
        Some(b"admin") => Ok(HashSet::from(["admin".to_owned()])),
        Some(b"member") => Ok(HashSet::from(["member".to_owned()])),
        _ => Err(ErrorUnauthorized("Unauthorized")),
    }
}

#[get("/cats")]
#[protect("admin")]
async fn list() -> &'static str {
    "ok"
}

#[post("/cats")]
#[protect("admin")]
async fn create() -> &'static str {
    "ok"
}

#[protect("admin")]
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
