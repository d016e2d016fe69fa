//! `#[roles]` routes behind a global `AuthGuard`.

use actix_web::App;
use nestguard::prelude::*;
use nestguard::routes::{get, post};

use crate::user::{Role, identify};

#[get("/cats")]
#[roles(Role::Admin)]
async fn list() -> &'static str {
    "ok"
}

#[post("/cats")]
#[roles(Role::Admin)]
async fn create() -> &'static str {
    "ok"
}

#[roles(Role::Admin)]
async fn other() -> &'static str {
    "other"
}

pub fn set_up() -> Guards {
    let guards = Guards::builder().authenticate(identify).global(AuthGuard);
    guards.build().expect("a sound set-up")
}

pub fn run(work: &str) {
    let guards = set_up();
    bench_web::run(work, move |routes| {
        App::new()
            .wrap(guards.clone())
            .configure(|config| bench_web::pad(config, routes, other))
            .service(list)
            .service(create)
    });
}
