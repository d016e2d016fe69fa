//! The baseline: the same routes with no authorization.

use actix_web::{App, get, post};

#[get("/cats")]
async fn list() -> &'static str {
    "ok"
}

#[post("/cats")]
async fn create() -> &'static str {
    "ok"
}

async fn other() -> &'static str {
    "other"
}

/// Does what the command line asks with the bare app.
pub fn run(work: &str) {
    crate::run(work, |routes| {
        App::new()
            .configure(|config| crate::pad(config, routes, other))
            .service(list)
            .service(create)
    });
}
