//! Acting as a user, and the assertions on what came of it.

use actix_http::Request;
use actix_web::dev::{Service, ServiceResponse};
use actix_web::test::init_service;
use actix_web::{App, HttpResponse, get, post, web};
use nestguard::GuardsBuilder;
use nestguard::prelude::*;
use nestguard::testing::{acting_as, send};
use nestguard_tests::{request, take_log, take_trail};

use crate::fixtures::{Throttle, User, builder, handler, panic_of, user};

#[post("/cats")]
#[roles("admin")]
#[use_guards(Throttle)]
async fn create(user: CurrentUser<User>) -> String {
    handler().await;
    user.id.to_string()
}

#[get("/settings")]
#[can("edit-settings")]
async fn settings() -> &'static str {
    handler().await
}

#[get("/inside")]
#[guarded]
async fn inside(gate: Gate) -> Result<&'static str, Rejection> {
    tokio::task::yield_now().await;
    gate.authorize("edit-settings", ()).await?;
    Ok(handler().await)
}

async fn app_with(
    more: fn(GuardsBuilder) -> GuardsBuilder,
) -> impl Service<Request, Response = ServiceResponse, Error = actix_web::Error> {
    let guards = more(builder(module_path!()))
        .global(AuthGuard)
        .define("edit-settings", |user: &User| user.is("admin"));
    let staff = web::scope("/staff")
        .wrap(Require::roles(["admin"]))
        .route("", web::post().to(handler));
    let app = App::new().wrap(guards.build().unwrap());
    init_service(
        app.service(create)
            .service(settings)
            .service(inside)
            .service(staff),
    )
    .await
}

async fn app() -> impl Service<Request, Response = ServiceResponse, Error = actix_web::Error> {
    app_with(|guards| guards).await
}

#[actix_web::test]
async fn only_the_authenticator_is_skipped() {
    let outcome = send(
        &app().await,
        acting_as(user("admin"), request("POST /cats")),
    )
    .await;
    outcome.assert_allowed();
    assert_eq!(take_trail(), ["throttle", "handler"]);
    assert_eq!(outcome.into_body().await.unwrap(), "1");
}

#[actix_web::test]
async fn rules_gates_and_require_judge_the_user() {
    let app = app().await;
    for line in ["POST /cats", "GET /settings", "GET /inside", "POST /staff"] {
        send(&app, acting_as(user("member"), request(line)))
            .await
            .assert_refused(403);
        send(&app, request(line).to_request())
            .await
            .assert_refused(401);
        assert!(!take_trail().contains(&"handler".to_owned()));
        send(&app, acting_as(user("admin"), request(line)))
            .await
            .assert_allowed();
        assert_eq!(take_trail().last().unwrap(), "handler");
    }
}

#[actix_web::test]
async fn a_failed_assertion_prints_the_explanation() {
    let app = app().await;
    for (line, reason) in [
        ("POST /cats", "roles: needs one of [admin]"),
        ("GET /inside", "refused edit-settings"),
    ] {
        let refused = send(&app, acting_as(user("member"), request(line))).await;
        for message in [
            panic_of(|| refused.assert_allowed()),
            panic_of(|| refused.assert_refused(404)),
        ] {
            assert!(
                message.contains(reason) && message.contains("403"),
                "{message}"
            );
        }
    }
    let allowed = send(&app, acting_as(user("admin"), request("POST /cats"))).await;
    assert!(panic_of(|| allowed.assert_refused(403)).contains("passed [guard: AuthGuard"));
}

#[actix_web::test]
async fn a_mistyped_path_is_neither_allowed_nor_refused() {
    let outcome = send(&app().await, acting_as(user("admin"), request("GET /typo"))).await;
    assert!(panic_of(|| outcome.assert_allowed()).contains("made no decision"));
    assert!(panic_of(|| outcome.assert_refused(404)).contains("made no decision"));
}

#[actix_web::test]
async fn a_login_redirect_is_a_refusal() {
    let app =
        app_with(|guards| guards.on_refusal(|_, _| Some(HttpResponse::Found().finish()))).await;
    for line in ["POST /cats", "GET /inside"] {
        let outcome = send(&app, acting_as(user("member"), request(line))).await;
        outcome.assert_refused(302);
        assert!(panic_of(|| outcome.assert_allowed()).contains("302"));
    }
}

#[actix_web::test]
async fn a_user_of_another_type_is_a_failure() {
    #[derive(Principal)]
    struct Robot {
        #[principal(roles)]
        roles: Vec<String>,
    }
    take_log();
    let robot = Robot {
        roles: vec!["admin".to_owned()],
    };
    let outcome = send(&app().await, acting_as(robot, request("POST /cats"))).await;
    assert_eq!(outcome.status(), 500);
    assert!(take_log().contains("the authenticator returns a `User`"));
    assert_eq!(take_trail(), [""; 0]);
}

#[actix_web::test]
async fn requests_in_flight_together_keep_their_own_decisions() {
    let app = app().await;
    let as_a = |role| send(&app, acting_as(user(role), request("GET /inside")));
    let (admin, member) = tokio::join!(as_a("admin"), as_a("member"));
    let answers = [admin, member].map(|it| {
        it.decisions()
            .iter()
            .map(|it| it.is_allowed())
            .collect::<Vec<_>>()
    });
    assert_eq!(answers, [[true, true], [true, false]]);
}
