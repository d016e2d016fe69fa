//! Starts an app, and sends it requests as somebody.

use actix_http::Request;
use actix_web::dev::{Service, ServiceResponse};
use actix_web::test::{self, TestRequest};
use actix_web::web::ServiceConfig;
use actix_web::{App, Error, HttpRequest};
use nestguard::GuardsBuilder;
use nestguard_tests::{Reply, request, send};

pub const GUEST: &str = "";

pub trait Client: Service<Request, Response = ServiceResponse, Error = Error> + Sized {
    async fn ask(&self, who: &str, line: &str) -> Reply {
        send(self, request_as(who, line)).await
    }
}

impl<S: Service<Request, Response = ServiceResponse, Error = Error>> Client for S {}

pub async fn serve(guards: GuardsBuilder, routes: fn(&mut ServiceConfig)) -> impl Client {
    test::init_service(App::new().wrap(guards.build().unwrap()).configure(routes)).await
}

pub fn request_as(who: &str, line: &str) -> TestRequest {
    request(line).insert_header(("x-user", who))
}

pub fn caller(request: &HttpRequest) -> Option<&str> {
    let name = request.headers().get("x-user")?.to_str().unwrap();
    (name != GUEST).then_some(name)
}

/// A handler's whole body.
pub fn handled(body: impl ToString) -> String {
    nestguard_tests::ran("handler");
    body.to_string()
}

/// The client cannot tell the two replies apart.
#[track_caller]
pub fn assert_alike(one: &Reply, other: &Reply) {
    let seen = |reply: &Reply| {
        let mut headers: Vec<_> = reply.headers.iter().map(|it| format!("{it:?}")).collect();
        headers.sort();
        (reply.status, headers, reply.body.clone())
    };
    assert_eq!(seen(one), seen(other));
}

/// The one mistake that `build()` reports has all of these words.
#[track_caller]
pub fn assert_problem(guards: GuardsBuilder, words: &[&str]) {
    let error = guards.build().unwrap_err();
    assert_eq!(error.problems().len(), 1, "{error}");
    for word in words {
        assert!(error.to_string().contains(word), "no `{word}` in: {error}");
    }
}
