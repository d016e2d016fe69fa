//! With the `log` crate and no `tracing` subscriber. Both are set for a whole process.

use std::sync::Mutex;

use actix_web::test::{TestRequest, call_service, init_service};
use actix_web::{App, HttpRequest};
use nestguard::prelude::*;

static LINES: Mutex<Vec<String>> = Mutex::new(Vec::new());

struct Lines;

impl log::Log for Lines {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        LINES.lock().unwrap().push(record.args().to_string());
    }

    fn flush(&self) {}
}

#[derive(Principal)]
struct User;

#[nestguard::routes::get("/settings")]
#[can("edit-settings")]
async fn settings() -> &'static str {
    "settings"
}

#[actix_web::test]
async fn a_refusal_by_can_keeps_its_reason() {
    log::set_logger(&Lines).unwrap();
    log::set_max_level(log::LevelFilter::Info);
    let guards = Guards::builder()
        .authenticate(async |_: &HttpRequest| Ok(Some(User)))
        .define("edit-settings", |_: &User| false);
    let app = init_service(App::new().wrap(guards.build().unwrap()).service(settings)).await;
    let response = call_service(&app, TestRequest::with_uri("/settings").to_request()).await;
    assert_eq!(response.status(), 403);
    let log = LINES.lock().unwrap().join("\n");
    assert!(log.contains("gate edit-settings said no"), "{log}");
}
