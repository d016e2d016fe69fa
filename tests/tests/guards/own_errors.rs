//! The application's own errors as refusals.

use actix_web::ResponseError;
use actix_web::http::StatusCode;
use nestguard::routes::get;
use nestguard::{GuardsBuilder, Respond};

use crate::fixtures::{
    FAILED, HttpRequest, HttpResponse, Site, User, by, handled, header, identify, ran, send, serve,
};
use nestguard::prelude::*;

/// It overrides only `error_response`, so its `status_code` says 500.
#[derive(Debug, thiserror::Error, Respond)]
#[error("the ledger says {0}")]
struct AppError(u16);

impl ResponseError for AppError {
    fn error_response(&self) -> HttpResponse {
        HttpResponse::build(StatusCode::from_u16(self.0).unwrap())
            .insert_header(("location", "/login"))
            .append_header(("set-cookie", "a=1"))
            .append_header(("set-cookie", "b=2"))
            .content_type("application/problem+json")
            .body(r#"{"own":true}"#)
    }
}

/// In anyhow's style: it converts from every error, and so cannot be one.
#[derive(Debug)]
struct Opaque(anyhow::Error);

impl<E: Into<anyhow::Error>> From<E> for Opaque {
    fn from(error: E) -> Self {
        Self(error.into())
    }
}

impl std::fmt::Display for Opaque {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("opaque")
    }
}

impl ResponseError for Opaque {
    fn error_response(&self) -> HttpResponse {
        self.0.downcast_ref::<AppError>().unwrap().error_response()
    }
}

impl From<Opaque> for Rejection {
    fn from(error: Opaque) -> Self {
        Self::respond(error)
    }
}

/// The user's name is a step and the status that it fails with, as in `loader:429`.
fn fail_at(step: &str, name: &str) -> Result<(), AppError> {
    match name.split_once(':') {
        Some((at, status)) if at == step => Err(AppError(status.parse().unwrap())),
        _ => Ok(()),
    }
}

const STEPS: [&str; 10] = [
    "authenticator",
    "guard",
    "opaque",
    "respond",
    "loader",
    "policy",
    "before",
    "after",
    "factory",
    "handler's gate",
];

struct Guard;

impl CanActivate for Guard {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        let name = header(ctx.request(), "x-user").unwrap();
        fail_at("guard", name)?;
        fail_at("opaque", name).map_err(Opaque::from)?;
        fail_at("respond", name).map_err(Rejection::respond)?;
        Ok(true)
    }
}

struct Ledger;

impl LoadModel for Ledger {
    type Key = u8;

    async fn load(_: u8, ctx: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        fail_at("loader", &ctx.user::<User>().unwrap().name)?;
        Ok(Some(Self))
    }
}

#[derive(Default)]
struct LedgerPolicy;

#[policy(Ledger)]
impl LedgerPolicy {
    async fn read(&self, user: &User, _: &Ledger) -> Result<bool, AppError> {
        fail_at("policy", &user.name).map(|()| true)
    }

    fn sum(&self, user: &User, _: &Ledger) -> Result<bool, AppError> {
        fail_at("handler's gate", &user.name).map(|()| true)
    }
}

#[get("/ledgers/{ledger}")]
#[use_guards(Guard)]
#[check_policies(|_| true)]
#[can(LedgerPolicy::read, ledger)]
async fn read(ledger: Model<Ledger>, gate: Gate) -> Result<&'static str, Rejection> {
    gate.authorize("sum", &ledger).await?;
    Ok(handled())
}

#[get("/public")]
#[public]
async fn open(user: Option<CurrentUser<User>>) -> &'static str {
    assert!(user.is_none());
    handled()
}

fn guards() -> GuardsBuilder {
    let authenticator = async |request: &HttpRequest| {
        fail_at("authenticator", header(request, "x-user").unwrap())?;
        identify(request).await
    };
    (Guards::builder()
        .discover_in(module_path!())
        .authenticate(authenticator))
    .abilities(|user: &User| fail_at("factory", &user.name).map(|()| Ability::default()))
    .before(|user: &User, _: &str| fail_at("before", &user.name).map(|()| None::<bool>))
    .after(|user: &User, _: &str, _: &Option<Decision>| {
        fail_at("after", &user.name).map(|()| None::<bool>)
    })
    .challenge("Bearer")
    .on_refusal(|_, _| {
        ran("hook");
        None
    })
}

async fn app(guards: GuardsBuilder) -> impl Site {
    serve(guards, (read, open)).await
}

#[actix_web::test]
async fn an_own_errors_response_arrives_unchanged_from_every_step() {
    for guards in [guards(), guards().deny_guests()] {
        let app = app(guards).await;
        send(&app, by("member", "GET /ledgers/1"))
            .await
            .assert_allowed();
        for (step, status) in STEPS
            .into_iter()
            .flat_map(|it| [303, 401, 403, 429, 503].map(|status| (it, status)))
        {
            let reply = send(&app, by(&format!("{step}:{status}"), "GET /ledgers/1")).await;
            let mut headers: Vec<_> = reply
                .headers
                .iter()
                .map(|(name, value)| format!("{name}: {value:?}"))
                .collect();
            headers.sort();
            let expected = [
                r#"content-type: "application/problem+json""#,
                r#"location: "/login""#,
                r#"set-cookie: "a=1""#,
                r#"set-cookie: "b=2""#,
            ];
            assert_eq!(
                (reply.status, &*reply.body),
                (status, r#"{"own":true}"#),
                "{step}"
            );
            assert_eq!(headers, expected, "{step}");
            assert!(reply.trail.is_empty(), "{step}: {reply:#?}");
            let errors: Vec<_> = reply
                .log
                .lines()
                .filter(|it| it.contains("ERROR"))
                .collect();
            assert_eq!(
                errors.len(),
                usize::from(status == 503),
                "{step}: {reply:#?}"
            );
            assert!(
                errors.iter().all(|it| it.contains("the ledger says 503")),
                "{errors:?}"
            );
        }
    }
}

#[actix_web::test]
async fn an_own_401_makes_a_guest_where_guests_may_enter_and_no_other_status_does() {
    let app = app(guards().deny_guests()).await;
    send(&app, by("authenticator:401", "GET /public"))
        .await
        .assert_allowed();
    for status in [303, 403, 500] {
        let reply = send(&app, by(&format!("authenticator:{status}"), "GET /public")).await;
        assert_eq!((reply.status, reply.handler_ran()), (status, false));
    }
}

#[actix_web::test]
async fn an_own_error_that_answers_with_a_success_is_a_logged_500() {
    let app = app(guards()).await;
    for step in STEPS {
        let reply = send(&app, by(&format!("{step}:200"), "GET /ledgers/1")).await;
        reply.assert_failed("cannot refuse");
    }
}

#[actix_web::test]
async fn the_gate_takes_an_own_4xx_for_a_no_and_a_5xx_for_no_answer() {
    let gate = guards().build_gate().unwrap();
    let ask = async |name| {
        gate.for_user(User::named(name))
            .allows("read", &Ledger)
            .await
    };
    assert!(!ask("policy:303").await.unwrap() && !ask("policy:403").await.unwrap());
    assert!(ask("policy:503").await.unwrap_err().is_failure());
}

struct Slow(&'static str);

impl CanActivate for Slow {
    async fn can_activate(&self, _: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Err(Rejection::new(429).with_header(("retry-after", self.0)))
    }
}

#[actix_web::test]
async fn a_rejections_header_survives_the_hook_and_a_bad_one_is_a_500() {
    let guards = || crate::fixtures::signing_in(module_path!());
    let hooked = guards().on_refusal(|_, it| Some(HttpResponse::build(it.status()).finish()));
    for guards in [guards(), hooked] {
        let reply = send(
            &app(guards.global(Slow("30"))).await,
            by("member", "GET /public"),
        )
        .await;
        assert_eq!(
            (reply.status, reply.header("retry-after")),
            (429, Some("30"))
        );
    }
    let bad = send(
        &app(guards().global(Slow("a\nb"))).await,
        by("member", "GET /public"),
    )
    .await;
    assert_eq!((&*bad.body, bad.handler_ran()), (FAILED, false));
}
