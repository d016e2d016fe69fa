//! The same routes under `.deny_guests()`, mounted by `nestguard::routes`.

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

#[get("/cats")]
#[public]
async fn open() -> &'static str {
    "ok"
}

#[roles(Role::Admin)]
async fn other() -> &'static str {
    "other"
}

pub fn set_up() -> Guards {
    let guards = Guards::builder().authenticate(identify).deny_guests();
    guards.build().expect("a sound set-up")
}

pub fn run(work: &str, is_open: bool) {
    let guards = set_up();
    bench_web::run(work, move |routes| {
        let app = App::new()
            .wrap(guards.clone())
            .configure(|config| bench_web::pad(config, routes, other));
        if is_open {
            app.service(open)
        } else {
            app.service(list).service(create)
        }
    });
}
