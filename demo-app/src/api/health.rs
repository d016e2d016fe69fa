//! A public route.

use actix_web::get;
use nestguard::prelude::*;

/// Tells that the process is up.
#[utoipa::path(responses((status = 200, description = "OK", body = str)))]
#[get("/health")]
#[public]
pub async fn health() -> &'static str {
    "ok"
}
