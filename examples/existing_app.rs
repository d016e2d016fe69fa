//! An app that mounts its handlers with `.to(f)` and has its own error type. No handler changes.
//!
//! `curl -X POST localhost:8080/export`, then with `-H 'x-user: member'` and `-H 'x-user: locked'`.

use actix_web::http::{Method, StatusCode};
use actix_web::{App, HttpRequest, HttpServer, ResponseError, web};
use nestguard::Respond;
use nestguard::prelude::*;

#[derive(Principal)]
struct User;

#[derive(Debug, thiserror::Error, Respond)]
#[error("This account is locked")]
struct Locked;

impl ResponseError for Locked {
    fn status_code(&self) -> StatusCode {
        StatusCode::LOCKED
    }
}

async fn find_user(request: &HttpRequest) -> Result<Option<User>, Locked> {
    match request.headers().get("x-user") {
        Some(name) if name == "locked" => Err(Locked),
        name => Ok(name.map(|_| User)),
    }
}

async fn login() -> &'static str {
    "a session"
}

/// It never asks who is calling, and no guest reaches it.
async fn export() -> &'static str {
    "all the data"
}

fn routes(config: &mut web::ServiceConfig) {
    config.route("/login", web::post().to(login));
    config.route("/export", web::post().to(export));
}

fn guards() -> Result<Guards, nestguard::BuildError> {
    Guards::builder()
        .authenticate(async |request: &HttpRequest| Ok(find_user(request).await?))
        .deny_guests()
        .open(Method::POST, "/login")
        .build()
}

#[actix_web::main]
async fn main() -> std::io::Result<()> {
    let guards = guards()?;
    let app = move || App::new().wrap(guards.clone()).configure(routes);
    HttpServer::new(app).bind(("127.0.0.1", 8080))?.run().await
}

#[actix_web::test]
async fn a_guest_only_logs_in_and_the_error_keeps_its_response() {
    use actix_web::test::{TestRequest, call_and_read_body, init_service};

    let app = init_service(App::new().wrap(guards().unwrap()).configure(routes)).await;
    let post = |path| TestRequest::post().uri(path);
    let by = |user| post("/export").insert_header(("x-user", user));
    for (request, body) in [
        (post("/login"), "a session"),
        (
            post("/export"),
            r#"{"statusCode":401,"message":"Unauthorized"}"#,
        ),
        (by("member"), "all the data"),
        (by("locked"), "This account is locked"),
    ] {
        assert_eq!(call_and_read_body(&app, request.to_request()).await, body);
    }
}
