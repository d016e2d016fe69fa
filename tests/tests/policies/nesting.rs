//! Several records in one path.

use std::io;

use actix_web::{get, web};
use nestguard::prelude::*;
use nestguard_tests::{NOT_FOUND, ran};

use crate::blog::*;
use crate::harness::*;

/// Comment 10 is on post 1, and comment 20 on post 2.
struct Comment(i64);

impl LoadModel for Comment {
    type Key = i64;

    async fn load(id: i64, ctx: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        let post = ctx.model::<Post>("post").await?;
        ran(format!("load comment {id}"));
        Ok((id == post.id * 10).then_some(Self(id)))
    }
}

struct Tag(String);

impl LoadModel for Tag {
    type Key = String;
    const PARAM: Option<&'static str> = Some("id");

    async fn load(name: String, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        match name.as_str() {
            "broken" => Err(io::Error::other("the database is down").into()),
            "missing" => Ok(None),
            _ => Ok(Some(Self(name))),
        }
    }
}

#[get("/posts/{post}/comments/{comment}")]
#[guarded]
async fn child(comment: Model<Comment>, post: Model<Post>) -> String {
    handled(format!("{} {}", post.id, comment.0))
}

#[get("/posts/{post}/pages/{page}/comments/{comment}")]
#[guarded]
async fn distant_child(comment: Model<Comment>) -> String {
    handled(comment.0)
}

#[get("/comments/{comment}")]
#[guarded]
async fn orphan(comment: Model<Comment>) -> String {
    handled(comment.0)
}

#[get("/tags/{id}/into/{other}")]
#[guarded]
async fn two_tags(tag: Model<Tag>, other: Model<Tag>) -> String {
    handled(format!("{} {}", tag.0, other.0))
}

#[get("/tags/{id}/onto/{other_id}")]
#[guarded]
async fn misnamed_tags(tag: Model<Tag>, other: Model<Tag>) -> String {
    handled(format!("{} {}", tag.0, other.0))
}

#[get("/plain/{id}")]
async fn plain(tag: Model<Tag>) -> String {
    handled(&tag.0)
}

#[get("/optional/{id}")]
#[guarded]
async fn optional(tag: Option<Model<Tag>>) -> String {
    handled(tag.is_some())
}

async fn app() -> impl Client {
    let routes = |config: &mut web::ServiceConfig| {
        config.service((
            child,
            distant_child,
            orphan,
            two_tags,
            misnamed_tags,
            plain,
            optional,
        ));
    };
    serve(guards(module_path!()), routes).await
}

#[actix_web::test]
async fn a_child_under_the_wrong_parent_is_404() {
    let app = app().await;
    // The page is the right parent's id, to catch a loader that takes the nearest parameter.
    for between in ["", "/pages/1"] {
        let ask = async |post| {
            app.ask("ann", &format!("GET /posts/{post}{between}/comments/10"))
                .await
        };
        ask("1").await.assert_allowed();
        for post in ["2", "99", "x"] {
            ask(post).await.assert_refused(NOT_FOUND);
        }
    }
}

#[actix_web::test]
async fn a_parent_is_loaded_once_for_the_child_and_the_handler() {
    let reply = app().await.ask("ann", "GET /posts/2/comments/20").await;
    assert_eq!(reply.body, "2 20");
    assert_eq!(reply.trail, ["load post 2", "load comment 20", "handler"]);
}

#[actix_web::test]
async fn a_child_on_a_route_without_its_parent_is_a_logged_500() {
    let reply = app().await.ask("ann", "GET /comments/10").await;
    reply.assert_failed("`{post}`, but has [comment]");
}

#[actix_web::test]
async fn the_fallback_parameter_serves_where_the_arguments_name_does_not() {
    let app = app().await;
    assert_eq!(app.ask("ann", "GET /tags/a%20b/into/c").await.body, "a b c");
    assert_eq!(app.ask("ann", "GET /plain/rust").await.body, "rust");
}

#[actix_web::test]
async fn a_misnamed_argument_is_not_loaded_by_another_records_id() {
    let reply = app().await.ask("ann", "GET /tags/a/onto/b").await;
    reply.assert_failed("would both read `{id}`");
}

#[actix_web::test]
async fn an_optional_model_hides_a_missing_record_but_not_an_error() {
    let app = app().await;
    assert_eq!(app.ask("ann", "GET /optional/rust").await.body, "true");
    assert_eq!(app.ask("ann", "GET /optional/missing").await.body, "false");
    let reply = app.ask("ann", "GET /optional/broken").await;
    reply.assert_failed("the database is down");
}
