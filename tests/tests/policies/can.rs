//! The forms of `#[can]` and `Require::can`.

use actix_web::{get, post, put, web};
use nestguard::prelude::*;
use nestguard_tests::{FORBIDDEN, NOT_FOUND, UNAUTHORIZED};

use crate::blog::*;
use crate::harness::*;

const NOT_YOURS: &str =
    r#"{"statusCode":403,"message":"You do not own this post.","error":"Forbidden"}"#;

macro_rules! handlers {
    ($($(#[$attribute:meta])* $name:ident($($argument:tt)*);)*) => {
        $($(#[$attribute])*
        #[allow(unused_variables)]
        async fn $name($($argument)*) -> String {
            handled("")
        })*

        fn handlers(config: &mut web::ServiceConfig) {
            $(config.service($name);)*
        }
    };
}

handlers! {
    #[put("/method/{post}")] #[can(PostPolicy::update, post)] by_method(post: Model<Post>);
    #[put("/name/{post}")] #[can("update", post)] by_name(post: Model<Post>);
    #[put("/gate/{post}")] #[can("pin", post)] by_gate(post: Model<Post>);
    #[put("/ability/{post}")] #[can("archive", post)] by_ability(post: Model<Post>);
    #[post("/type")] #[can("create", Post)] by_type();
    #[post("/method")] #[can(PostPolicy::create)] by_method_alone();
    #[get("/settings")] #[can("edit-settings")] by_gate_alone();
    #[put("/news/{post}")] #[can("publish_in", post, "news", 2)] in_news(post: Model<Post>);
    #[put("/ads/{post}")] #[can("publish_in", post, "ads", 2)] in_ads(post: Model<Post>);
    #[post("/news")] #[can(PostPolicy::create_in, "news")] create_in_news();
    #[put("/merge/{from}/{into}")] #[can("update", from)] #[can("update", into)]
    merge(from: Model<Post>, into: Model<Post>);
    #[put("/copy/{from}/{into}")] #[can("update", into)] copy(from: Model<Post>, into: Model<Post>);
    #[get("/public/{post}")] #[public] #[can("view", post)] open_view(post: Model<Post>);
    #[put("/public/{post}")] #[public] #[can("update", post)] open_update(post: Model<Post>);
    #[get("/private/{post}")] #[can("view", post)] closed_view(post: Model<Post>);
}

#[controller("/desk")]
#[can("create", Post)]
mod desk {
    use super::*;

    #[put("/{post}")]
    #[can("update", post)]
    async fn edit(post: Model<Post>) -> String {
        handled(post.id)
    }
}

async fn app() -> impl Client {
    let builder = guards(module_path!())
        .define("edit-settings", |user: &User| user.is("admin"))
        .define("pin", async |user: &User, post: &Post| {
            user.id == post.author
        })
        .abilities(|user: &User| {
            let mut rules = Ability::builder();
            rules
                .can("archive", Post::TYPE)
                .when(|post| post.author.eq(user.id));
            rules.build()
        });
    let routes = |config: &mut web::ServiceConfig| {
        let behind = |path, rule| {
            web::scope(path)
                .wrap(rule)
                .default_service(web::to(async || handled("")))
        };
        config.configure(handlers).service(desk::Controller);
        config.service(behind("/admin", Require::can("edit-settings", ())));
        config.service(behind("/drafts", Require::can(Action::Create, Post::TYPE)));
    };
    serve(builder, routes).await
}

#[actix_web::test]
async fn each_form_admits_the_right_user_and_nobody_else() {
    let app = app().await;
    for (line, allowed, refusal) in [
        ("PUT /method/1", "ann", NOT_YOURS),
        ("PUT /name/1", "ann", NOT_YOURS),
        ("PUT /gate/1", "ann", FORBIDDEN),
        ("PUT /ability/1", "ann", FORBIDDEN),
        ("POST /type", "ann", FORBIDDEN),
        ("POST /method", "ann", FORBIDDEN),
        ("GET /settings", "admin", FORBIDDEN),
        ("POST /admin/flush", "admin", FORBIDDEN),
        ("POST /drafts/new", "ann", FORBIDDEN),
    ] {
        app.ask(allowed, line).await.assert_allowed();
        app.ask("bob", line).await.assert_refused(refusal);
        app.ask(GUEST, line).await.assert_refused(UNAUTHORIZED);
    }
}

#[actix_web::test]
async fn literals_are_passed_on() {
    let app = app().await;
    app.ask("ann", "PUT /news/1").await.assert_allowed();
    app.ask("ann", "PUT /ads/1").await.assert_refused(FORBIDDEN);
    app.ask("ann", "POST /news").await.assert_allowed();
}

#[actix_web::test]
async fn each_can_is_asked_about_the_argument_that_it_names() {
    let app = app().await;
    app.ask("ann", "PUT /merge/1/3").await.assert_allowed();
    app.ask("ann", "PUT /merge/1/2")
        .await
        .assert_refused(NOT_YOURS);
    app.ask("ann", "PUT /merge/2/1")
        .await
        .assert_refused(NOT_YOURS);
    app.ask("ann", "PUT /copy/2/1").await.assert_allowed();
    app.ask("ann", "PUT /copy/1/2")
        .await
        .assert_refused(NOT_YOURS);
}

#[actix_web::test]
async fn a_controllers_can_adds_to_its_handlers() {
    let app = app().await;
    app.ask("ann", "PUT /desk/1").await.assert_allowed();
    app.ask("ann", "PUT /desk/2")
        .await
        .assert_refused(NOT_YOURS);
    app.ask("bob", "PUT /desk/2")
        .await
        .assert_refused(FORBIDDEN);
}

#[actix_web::test]
async fn a_guest_needs_both_a_public_route_and_a_method_that_takes_guests() {
    let app = app().await;
    app.ask(GUEST, "GET /public/1").await.assert_allowed();
    app.ask(GUEST, "GET /public/3")
        .await
        .assert_refused(NOT_FOUND);
    app.ask("ann", "GET /public/3").await.assert_allowed();
    for line in ["GET /private/1", "PUT /public/1", "PUT /public/99"] {
        let reply = app.ask(GUEST, line).await;
        reply.assert_refused(UNAUTHORIZED);
        assert!(reply.trail.is_empty(), "{reply:#?}");
    }
}
