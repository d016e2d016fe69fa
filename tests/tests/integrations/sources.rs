//! `first_of`.

use actix_web::HttpRequest;
use nestguard::first_of;
use nestguard::jwt::Jwt;
use nestguard::prelude::*;
use nestguard_tests::{Reply, ran};
use serde_json::json;

use crate::tokens::{User, bearer, call, keys, user_of};

/// Answers with a user (200), a guest (0), or that status.
struct Source(&'static str, u16);

impl Authenticate for Source {
    type User = User;

    async fn authenticate(&self, request: &HttpRequest) -> Result<Option<User>, Rejection> {
        ran(self.0);
        match self.1 {
            0 => Ok(None),
            200 => user_of(serde_json::from_value(json!({"sub": self.0}))?, request).await,
            status => Err(Rejection::new(status)),
        }
    }

    fn challenge(&self) -> Option<&str> {
        Some(self.0)
    }
}

fn challenges(reply: &Reply) -> Vec<&str> {
    reply
        .headers
        .get_all("www-authenticate")
        .map(|it| it.to_str().unwrap())
        .collect()
}

#[actix_web::test]
async fn the_first_user_wins_and_any_error_but_a_401_ends_the_request() {
    for (answers, status, trail) in [
        ([200, 200, 200], 200, "a handler"),
        ([0, 401, 200], 200, "a b c handler"),
        ([401, 503, 200], 503, "a b"),
        ([403, 200, 200], 403, "a"),
        ([0, 401, 0], 401, "a b c"),
        ([0, 0, 0], 401, "a b c"),
    ] {
        let sources = (
            Source("a", answers[0]),
            Source("b", answers[1]),
            Source("c", answers[2]),
        );
        let reply = call(first_of(sources), "GET /me", &[]).await;
        assert_eq!(
            (reply.status, reply.trail.join(" ")),
            (status, trail.to_owned()),
            "{answers:?}"
        );
        assert_eq!(
            challenges(&reply),
            if status == 401 {
                &["a", "b", "c"][..]
            } else {
                &[]
            }
        );
    }
}

#[actix_web::test]
async fn a_401_carries_every_challenge_once() {
    let jwt = || Jwt::new(keys(), user_of);
    let sources = || first_of((jwt(), first_of((jwt(), Source("Basic realm=\"api\"", 0)))));
    assert_eq!(
        challenges(&call(sources(), "GET /me", &[]).await),
        ["Bearer", "Basic realm=\"api\""]
    );
    let bad = call(sources(), "GET /me", &[bearer(json!({})).as_bytes()]).await;
    assert_eq!(
        challenges(&bad),
        ["Bearer error=\"invalid_token\"", "Basic realm=\"api\""]
    );

    let own = async |_: &HttpRequest| {
        Err(Rejection::unauthorized().with_header(("www-authenticate", "Key stale")))
    };
    assert_eq!(
        challenges(&call(first_of((jwt(), own)), "GET /me", &[]).await),
        ["Key stale", "Bearer"]
    );
}

#[actix_web::test]
async fn the_builders_own_challenge_keeps_its_parameters() {
    let guards = Guards::builder()
        .discover_in(module_path!())
        .challenge("Bearer realm=\"api\"");
    let guards = guards
        .authenticate(Jwt::new(keys(), user_of))
        .deny_guests()
        .build()
        .unwrap();
    let app = actix_web::test::init_service(actix_web::App::new().wrap(guards)).await;
    let request = nestguard_tests::request("GET /").insert_header(("authorization", "Bearer x"));
    let reply = nestguard_tests::send(&app, request).await;
    assert_eq!(
        challenges(&reply),
        ["Bearer error=\"invalid_token\", realm=\"api\""]
    );
}
