//! `Model<T>`: when a record is loaded, and what a refusal gives away about it.

use actix_web::{get, put, web};
use nestguard::prelude::*;
use nestguard_tests::{FORBIDDEN, NOT_FOUND, UNAUTHORIZED, send};

use crate::blog::*;
use crate::harness::*;

struct Peek;

impl CanActivate for Peek {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Ok(!ctx.model::<Post>("post").await?.draft)
    }
}

#[put("/posts/{post}")]
#[roles("writer")]
#[can("view", post)]
#[can(PostPolicy::update, post)]
async fn edit(post: Model<Post>, title: web::Json<String>) -> String {
    handled(format!("{} {title}", post.into_inner().id))
}

#[get("/posts/{post}")]
#[can("view", post)]
async fn show(post: Model<Post>) -> String {
    handled(post.id)
}

#[get("/asked/{post}")]
#[guarded]
async fn asks_itself(post: Model<Post>, gate: Gate) -> Result<String, Rejection> {
    gate.authorize("view", &*post).await?;
    Ok(handled(post.id))
}

#[get("/peeked/{post}")]
#[use_guards(Peek)]
#[can("view", post)]
async fn peeked(post: Model<Post>) -> String {
    handled(post.id)
}

#[get("/misnamed/{article}")]
#[can("view", post)]
async fn misnamed(post: Model<Post>) -> String {
    handled(post.id)
}

#[get("/plain/{post}")]
async fn plain(post: Model<Post>) -> String {
    handled(post.id)
}

async fn app() -> impl Client {
    let routes = |config: &mut web::ServiceConfig| {
        config.service((edit, show, asks_itself, peeked, misnamed, plain));
    };
    serve(guards(module_path!()), routes).await
}

#[actix_web::test]
async fn a_guest_or_the_wrong_role_learns_nothing_and_the_loader_is_not_called() {
    let app = app().await;
    for (who, refusal) in [(GUEST, UNAUTHORIZED), ("bob", FORBIDDEN)] {
        let existing = app.ask(who, "PUT /posts/2").await;
        for id in ["2", "99", "x"] {
            let reply = app.ask(who, &format!("PUT /posts/{id}")).await;
            reply.assert_refused(refusal);
            assert_alike(&reply, &existing);
            assert!(reply.trail.is_empty(), "{reply:#?}");
        }
    }
}

#[actix_web::test]
async fn an_allowed_request_loads_the_record_once() {
    let app = app().await;
    let reply = send(&app, request_as("ann", "PUT /posts/1").set_json("New")).await;
    assert_eq!(reply.body, "1 New");
    assert_eq!(reply.trail, ["load post 1", "handler"]);
}

#[actix_web::test]
async fn a_guard_shares_its_record_with_the_handler_but_not_with_the_next_request() {
    let app = app().await;
    for id in [1, 2, 1] {
        let reply = app.ask("ann", &format!("GET /peeked/{id}")).await;
        assert_eq!(reply.trail, [&format!("load post {id}"), "handler"]);
    }
}

#[actix_web::test]
async fn hidden_missing_and_unparsable_records_get_one_and_the_same_404() {
    let app = app().await;
    let missing = app.ask("bob", "GET /posts/99").await;
    for route in ["posts", "asked"] {
        for id in ["3", "99", "x", "1.0", "99999999999999999999", "%FF"] {
            let reply = app.ask("bob", &format!("GET /{route}/{id}")).await;
            reply.assert_refused(NOT_FOUND);
            assert_alike(&reply, &missing);
        }
        app.ask("ann", &format!("GET /{route}/3"))
            .await
            .assert_allowed();
    }
}

#[actix_web::test]
async fn the_policy_is_asked_before_the_body_is_parsed() {
    let app = app().await;
    let broken = |line| request_as("ann", line).set_json(42);
    assert_eq!(send(&app, broken("PUT /posts/1")).await.status, 400);
    assert_eq!(send(&app, broken("PUT /posts/2")).await.status, 403);
    assert_eq!(send(&app, broken("PUT /posts/99")).await.status, 404);
}

#[actix_web::test]
async fn a_parameter_that_the_route_lacks_is_a_500_that_names_both_sides() {
    let reply = app().await.ask("ann", "GET /misnamed/1").await;
    reply.assert_failed("`{post}`, but has [article]");
    assert!(reply.trail.is_empty());
}

#[actix_web::test]
async fn a_plain_route_must_be_told_its_parameter() {
    let reply = app().await.ask("ann", "GET /plain/1").await;
    reply.assert_failed("LoadModel::PARAM");
}
