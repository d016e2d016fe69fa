use actix_web::http::Method;

use super::{denying_guests, plain};
use crate::fixtures::*;

#[nestguard::routes::post("/enrolled")]
#[use_guards(Named("handler's"))]
#[metadata(7_u8)]
async fn enrolled() -> &'static str {
    handled()
}

struct SeesNoHandler;

impl CanActivate for SeesNoHandler {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        if header(ctx.request(), "x-flood").is_some() {
            return Err(Rejection::new(429));
        }
        Ok(ctx.handler().is_empty() && ctx.reflector().get::<u8>(ctx.handler()).is_none())
    }
}

async fn app(guards: nestguard::GuardsBuilder) -> impl Site {
    let guards = guards
        .before_routing(Named("first"))
        .before_routing(SeesNoHandler);
    let required = web::resource("/required").wrap(Require::authenticated());
    serve(
        guards,
        (
            enrolled,
            web::resource("/plain").to(plain),
            required.to(plain),
        ),
    )
    .await
}

#[actix_web::test]
async fn a_guard_before_routing_runs_once_and_stops_any_handler() {
    for guards in [denying_guests(), signing_in(module_path!())] {
        let app = app(guards).await;
        for (line, trail) in [
            ("POST /enrolled", &["first", "handler's", "handler"][..]),
            ("POST /plain", &["first", "handler"]),
            ("POST /required", &["first", "handler"]),
            ("POST /nowhere", &["first"]),
        ] {
            assert_eq!(send(&app, by("member", line)).await.trail, trail);
            let denied = send(&app, denying("first", by("admin", line))).await;
            denied.assert_refused(FORBIDDEN);
            assert_eq!(denied.trail, ["first"]);
        }
    }
}

#[actix_web::test]
async fn it_meets_guests_too_and_its_bare_no_gives_way_to_the_doors_401() {
    let app = app(denying_guests().open(Method::GET, "/plain")).await;
    assert_eq!(
        send(&app, by("expired", "GET /plain")).await.trail,
        ["first", "handler"]
    );
    send(&app, denying("first", request("GET /plain")))
        .await
        .assert_refused(FORBIDDEN);

    let closed = send(&app, denying("first", request("POST /plain"))).await;
    closed.assert_refused(UNAUTHORIZED);
    assert_eq!(closed.trail, ["first"]);
    let flood = send(&app, request("POST /plain").insert_header(("x-flood", "1"))).await;
    assert_eq!((flood.status, flood.handler_ran()), (429, false));
}

#[actix_web::test]
async fn without_deny_guests_it_lets_guests_by() {
    let app = app(signing_in(module_path!())).await;
    send(&app, by("expired", "POST /plain"))
        .await
        .assert_allowed();
    send(&app, by("outage", "POST /plain"))
        .await
        .assert_failed("the user store is down");
}
