//! `#[any_rule]`.

use nestguard::Decider;
use nestguard::openapi::Security;
use nestguard::prelude::*;
use nestguard::routes::get;
use nestguard::testing::{Audit, acting_as, send};
use nestguard_tests::request;
use serde_json::json;

use crate::fixtures::{Role::*, *};

#[derive(Default)]
struct PostPolicy;

#[policy(Post)]
impl PostPolicy {
    fn update(&self, user: &User, post: &Post) -> bool {
        user.id == post.author
    }

    fn peek(&self, user: Option<&User>, post: &Post) -> Decision {
        if post.author == user.map_or(0, |it| it.id) {
            Decision::allow()
        } else {
            Decision::deny_as_not_found()
        }
    }

    fn fail(&self, _: &User) -> std::io::Result<bool> {
        Err(std::io::Error::other("the database is down"))
    }
}

#[derive(Clone, Copy, Debug)]
struct Desk;

impl nestguard::Panel for Desk {
    type User = User;

    fn admits(&self, user: &User) -> bool {
        user.id == 2
    }
}

#[get("/own/{post}")]
#[any_rule(roles(Admin), can(PostPolicy::update, _post))]
async fn own(_post: Model<Post>) -> &'static str {
    handled()
}

#[get("/hidden/{post}")]
#[public]
#[any_rule(roles(Admin), can(PostPolicy::peek, _post))]
async fn hidden(_post: Model<Post>) -> &'static str {
    handled()
}

#[get("/nested/{store}/{post}")]
#[any_rule(
    roles(Admin),
    all(
        can("update", _post),
        any(
            require_permissions("posts.edit"),
            tenant_roles(Store, "store", TenantRole::Viewer)
        )
    )
)]
async fn nested(_post: Model<Post>) -> &'static str {
    handled()
}

#[get("/both/{post}")]
#[any_rule(roles(Admin), can(PostPolicy::update, _post))]
#[can(PostPolicy::peek, _post)]
async fn with_can(_post: Model<Post>) -> &'static str {
    handled()
}

#[get("/others")]
#[any_rule(panel(Desk), check_policies(|ability| ability.can(Action::Read, All)))]
async fn others() -> &'static str {
    handled()
}

#[get("/failing")]
#[any_rule(can(PostPolicy::fail), roles(Admin))]
async fn failing() -> &'static str {
    handled()
}

#[controller("/open")]
#[public]
mod open {
    use super::*;

    #[get("/staff")]
    #[any_rule(roles(Editor), panel(Desk))]
    async fn staff() -> &'static str {
        handled()
    }
}

fn routes(config: &mut actix_web::web::ServiceConfig) {
    config.service(own);
    config.service(hidden);
    config.service(nested);
    config.service(with_can);
    config.service(others);
    config.service(failing);
    config.service(open::Controller);
}

async fn app() -> impl Client {
    let abilities = |user: &User| {
        let mut rules = Ability::builder();
        if user.id == 1 {
            rules.can(Action::Read, All);
        }
        rules.build()
    };
    serve(
        guards(module_path!())
            .abilities(abilities)
            .deny_guests()
            .strict(),
        routes,
    )
    .await
}

#[actix_web::test]
async fn one_branch_is_enough_and_all_of_it_must_hold() {
    app()
        .await
        .assert(&[
            ("admin", "GET /own/11", 200),
            ("ann", "GET /own/11", 200),
            ("bob", "GET /own/11", 403),
            ("admin", "GET /own/99", 404),
            ("ann", "GET /own/91", 404),
            ("admin", "GET /nested/1/12", 200),
            ("ann", "GET /nested/1/11", 200),
            ("ann", "GET /nested/1/12", 403),
            ("ann", "GET /nested/2/21", 403),
            ("editor", "GET /nested/2/23", 200),
            ("bob", "GET /nested/1/12", 403),
            ("ann", "GET /others", 200),
            ("bob", "GET /others", 200),
            ("admin", "GET /others", 403),
            ("guest", "GET /open/staff", 401),
            ("bob", "GET /open/staff", 200),
        ])
        .await;
}

#[actix_web::test]
async fn a_failure_in_a_branch_ends_the_request() {
    let app = app().await;
    app.assert(&[("admin", "GET /failing", 500)]).await;
    assert!(
        app.ask("admin", "GET /failing")
            .await
            .log
            .contains("the database is down")
    );
}

#[actix_web::test]
async fn a_record_is_loaded_once_and_only_for_one_who_could_pass() {
    let app = serve(
        guards(module_path!()).abilities(|_: &User| Ability::default()),
        routes,
    )
    .await;
    for (who, line, status, trail) in [
        ("guest", "GET /own/11", 401, &[][..]),
        ("guest", "GET /nested/1/99", 401, &[]),
        ("bob", "GET /nested/1/99", 403, &[]),
        ("ann", "GET /own/11", 200, &["load post", "handler"]),
    ] {
        let reply = app.ask(who, line).await;
        assert_eq!(
            (reply.status, reply.trail),
            (status, trail.iter().map(|it| it.to_string()).collect()),
            "{who} {line}"
        );
    }
}

#[actix_web::test]
async fn a_branch_that_hides_a_record_decides_the_refusal() {
    let app = app().await;
    app.assert(&[
        ("guest", "GET /hidden/10", 200),
        ("admin", "GET /hidden/11", 200),
        ("ann", "GET /both/11", 200),
        ("bob", "GET /both/11", 404),
    ])
    .await;
    for who in ["guest", "bob"] {
        let (there, missing) = (
            app.ask(who, "GET /hidden/11").await,
            app.ask(who, "GET /hidden/99").await,
        );
        assert_eq!(
            (there.status, &there.body, there.handler_ran()),
            (404, &missing.body, false)
        );
    }
}

#[actix_web::test]
async fn the_explanation_names_the_branch() {
    let app = app().await;
    for (who, decider, words) in [
        ("admin", Decider::Route, "by (roles: needs one of [admin])"),
        ("ann", Decider::Route, "by (can: update Post)"),
        (
            "bob",
            Decider::AnyRule,
            "no by roles: needs one of [admin]; no by can: update Post (PostPolicy::update said no)",
        ),
    ] {
        let outcome = send(&app, acting_as(user(who), request("GET /own/11"))).await;
        let last = outcome.decisions().last().unwrap();
        assert_eq!(last.decider(), decider);
        assert!(last.reason().ends_with(words), "{last}");
    }
}

#[actix_web::test]
async fn the_audit_and_openapi_show_it() {
    const RULE: &str = "(roles: needs one of [admin]) or (can: update Post)";
    let audit = Audit::of(&app().await).await;
    audit.assert_covered();
    assert_eq!(
        audit.route("GET", "/own/{post}").unwrap().rules()[0],
        format!("any rule: {RULE}")
    );
    assert!(!audit.route("GET", "/open/staff").unwrap().is_public());

    let mut document = json!({"openapi": "3.1.0", "paths": {
        "/own/{post}": {"get": {"operationId": "own"}},
        "/hidden/{post}": {"get": {"operationId": "hidden"}},
    }});
    let guards = guards(module_path!())
        .abilities(|_: &User| Ability::default())
        .build()
        .unwrap();
    Security::bearer(&guards).apply_json(&mut document).unwrap();
    let operation = |path: &str| &document["paths"][path]["get"];
    assert!(
        operation("/own/{post}")["responses"]["403"]["description"]
            .as_str()
            .unwrap()
            .contains(RULE)
    );
    assert_eq!(
        operation("/own/{post}")["security"],
        json!([{"bearer": []}])
    );
    assert!(
        operation("/hidden/{post}")["security"]
            .as_array()
            .unwrap()
            .contains(&json!({}))
    );
}
