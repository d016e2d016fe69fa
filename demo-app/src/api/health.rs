//! A public route.

use nestguard::prelude::*;
use nestguard::routes::get;

/// Tells that the process is up.
#[utoipa::path(responses((status = 200, description = "OK", body = str)))]
#[get("/health")]
#[public]
pub async fn health() -> &'static str {
    "ok"
}
