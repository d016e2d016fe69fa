//! What an error may tell the client, and what must reach the log.

use actix_web::ResponseError;
use actix_web::error::{ErrorConflict, InternalError};
use actix_web::http::StatusCode;
use actix_web::test::call_service;
use nestguard::{Decider, Respond};

use crate::fixtures::*;

const CAUSE: &str = "db at 10.0.0.7 is down";

struct Failing(fn() -> actix_web::Error);

impl CanActivate for Failing {
    async fn can_activate(&self, _: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Err(self.0().into())
    }
}

#[get("/guarded")]
#[guarded]
async fn guarded_handler() -> &'static str {
    handled()
}

async fn after(error: fn() -> actix_web::Error) -> Reply {
    let app = serve(guards().global(Failing(error)), guarded_handler).await;
    let reply = send(&app, by("member", "GET /guarded")).await;
    assert!(!reply.handler_ran());
    reply
}

#[actix_web::test]
async fn an_actix_4xx_keeps_its_headers_and_only_text_that_it_shows_itself() {
    let hidden = after(|| {
        let mut response = HttpResponse::TooManyRequests();
        let response = response
            .insert_header(("retry-after", "30"))
            .content_type("text/html");
        InternalError::from_response("internal text", response.body("Slow down")).into()
    })
    .await;
    hidden.assert_refused(r#"{"statusCode":429,"message":"Too Many Requests"}"#);
    assert_eq!(hidden.header("retry-after"), Some("30"));
    assert_eq!(
        hidden.header("content-type"),
        Some("application/json; charset=utf-8")
    );

    let conflict = r#"{"statusCode":409,"message":"\"a\" is taken","error":"Conflict"}"#;
    after(|| ErrorConflict(r#""a" is taken"#))
        .await
        .assert_refused(conflict);
    let in_json = || {
        let response = HttpResponse::Conflict().json([r#""a" is taken"#]);
        InternalError::from_response(r#""a" is taken"#, response).into()
    };
    after(in_json).await.assert_refused(conflict);

    let outage = || {
        let mut response = HttpResponse::ServiceUnavailable();
        InternalError::from_response(CAUSE, response.insert_header(("x-host", "db")).body(CAUSE))
            .into()
    };
    let outage = after(outage).await;
    outage.assert_failed(CAUSE);
    assert_eq!(outage.header("x-host"), None);
}

/// It forwards only the status, so actix sends its `Display` text.
#[derive(Debug, thiserror::Error, Respond)]
enum Wrapping {
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("{0}")]
    Rejected(Rejection),
}

impl ResponseError for Wrapping {
    fn status_code(&self) -> StatusCode {
        match self {
            Self::Refused(refusal) => refusal.status_code(),
            Self::Rejected(rejection) => rejection.status_code(),
        }
    }
}

fn guards() -> nestguard::GuardsBuilder {
    signing_in(module_path!())
        .define("failing", |_: &User| {
            Err::<bool, _>(std::io::Error::other(CAUSE))
        })
        .define("busy", |_: &User| Err::<bool, _>(Rejection::new(503)))
        .define("never", |_: &User| false)
}

async fn wrapped(gate: Gate) -> Result<&'static str, Wrapping> {
    gate.authorize("failing", ()).await?;
    Ok(handled())
}

#[actix_web::test]
async fn a_failures_cause_is_logged_once_and_never_sent_whatever_the_app_does_with_it() {
    let routes = web::scope("")
        .route("/wrapped", web::get().to(wrapped))
        .route(
            "/twice",
            web::get().to(async |gate: Gate| Ok::<_, Rejection>(wrapped(gate).await?)),
        )
        .route(
            "/own",
            web::get()
                .to(async || Err::<String, _>(Wrapping::Rejected(Rejection::internal(CAUSE)))),
        )
        .route(
            "/shown",
            web::get()
                .to(async |gate: Gate| gate.allows("failing", ()).await.unwrap_err().to_string()),
        )
        .route(
            "/dropped",
            web::get().to(async |gate: Gate| gate.allows("failing", ()).await.is_ok().to_string()),
        )
        .route(
            "/plain",
            web::get().to(async |gate: Gate| gate.allows("failing", ()).await.map(|_| "")),
        );
    let app = serve(guards(), routes).await;
    for path in ["wrapped", "twice", "own", "shown", "dropped", "plain"] {
        let reply = send(&app, by("member", &format!("GET /{path}"))).await;
        let errors = reply
            .log
            .lines()
            .filter(|it| it.contains("ERROR") && it.contains(CAUSE));
        assert_eq!(errors.count(), 1, "{path}: {reply:#?}");
        assert!(
            !reply.body.contains(CAUSE) && !reply.handler_ran(),
            "{path}: {reply:#?}"
        );
    }
}

#[test]
fn a_spare_rejection_logs_nothing() {
    take_log();
    let found = Some(1);
    assert_eq!(
        std::hint::black_box(found)
            .ok_or(Rejection::internal("missing"))
            .unwrap(),
        1
    );
    assert_eq!(take_log(), "");
}

#[actix_web::test]
async fn a_failure_tells_that_it_is_one_and_gives_its_cause() {
    let gate = guards()
        .build_gate()
        .unwrap()
        .for_user(User::named("member"));
    let failure = gate.authorize("failing", ()).await.unwrap_err();
    assert!(failure.cause().unwrap().is::<std::io::Error>());
    assert!(failure.is_failure() && format!("{failure:?}").contains(CAUSE));
    let busy = gate.authorize("busy", ()).await.unwrap_err();
    assert!(busy.is_failure() && busy.cause().is_none() && busy.status() == Some(503));
    assert!(!gate.authorize("never", ()).await.unwrap_err().is_failure());
}

#[actix_web::test]
async fn a_failure_is_the_responses_error_even_after_the_hook() {
    let hooked = guards().on_refusal(|_, it| {
        Some(
            HttpResponse::build(it.status())
                .insert_header(("x-page", "1"))
                .body("page"),
        )
    });
    for (guards, body) in [
        (guards(), FAILED),
        (guards().deny_guests(), FAILED),
        (hooked, "page"),
    ] {
        let app = serve(guards, guarded_handler).await;
        let response = call_service(&app, by("outage", "GET /guarded").to_request()).await;
        let shown = format!("{:?}", response.response().error().unwrap());
        assert!(shown.contains("the user store is down"), "{shown}");
        assert_eq!(response.headers().contains_key("x-page"), body == "page");
        assert_eq!(actix_web::test::read_body(response).await, body);
    }
}

#[get("/rules")]
#[use_guards(Named("guard"))]
#[roles(Role::Member)]
#[require_permissions("a")]
#[can("never")]
async fn with_rules() -> &'static str {
    handled()
}

#[actix_web::test]
async fn the_hook_can_tell_which_kind_of_rule_refused() {
    let guards = guards().deny_guests().on_refusal(|_, rejection| {
        Some(HttpResponse::Forbidden().body(format!("{:?}", rejection.decider())))
    });
    let routes = web::scope("")
        .service(with_rules)
        .route(
            "/gate",
            web::get().to(async |gate: Gate| gate.authorize("never", ()).await.map(|_| "")),
        )
        .route(
            "/ability",
            web::get()
                .to(async |it: CurrentAbility| it.authorize(Action::Delete, All).map(|()| "")),
        )
        .route(
            "/own",
            web::get().to(async || Err::<String, _>(Rejection::forbidden())),
        );
    let app = serve(guards, routes).await;
    for (request, decider) in [
        (request("GET /rules"), Some(Decider::Authentication)),
        (
            denying("guard", by("member", "GET /rules")),
            Some(Decider::Guard),
        ),
        (by("other", "GET /rules"), Some(Decider::Roles)),
        (by("member", "GET /rules"), Some(Decider::Permissions)),
        (by("member,a", "GET /rules"), Some(Decider::Can)),
        (by("member", "GET /gate"), Some(Decider::Gate)),
        (by("member", "GET /ability"), Some(Decider::Ability)),
        (by("member", "GET /own"), None),
    ] {
        assert_eq!(send(&app, request).await.body, format!("{decider:?}"));
    }
}
