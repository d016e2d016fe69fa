//! A denial's message and status reach the response, from `#[can]` and from a handler alike.

use actix_web::{get, web};
use nestguard::prelude::*;
use nestguard_tests::{FORBIDDEN, NOT_FOUND};

use crate::blog::*;
use crate::harness::*;

#[get("/attribute")]
#[can("enter")]
async fn by_attribute() -> String {
    handled("")
}

#[get("/handler")]
#[guarded]
async fn in_handler(gate: Gate) -> Result<String, Rejection> {
    let granted = gate.authorize("enter", ()).await?;
    Ok(handled(granted.message().unwrap_or_default()))
}

async fn replies(answer: Result<Decision, Rejection>) -> [nestguard_tests::Reply; 3] {
    let builder = guards(module_path!()).define("enter", move |_: &User| answer.clone());
    let app = serve(builder, |config| {
        let required = web::resource("/require").wrap(Require::can("enter", ()));
        config.service((by_attribute, in_handler, required.to(async || handled(""))));
    });
    let app = app.await;
    [
        app.ask("ann", "GET /attribute").await,
        app.ask("ann", "GET /require").await,
        app.ask("ann", "GET /handler").await,
    ]
}

#[actix_web::test]
async fn a_denial_keeps_its_message_and_status() {
    let unpaid = r#"{"statusCode":402,"message":"Upgrade","error":"Payment Required"}"#;
    for (answer, body) in [
        (
            Ok(Decision::deny("No")),
            r#"{"statusCode":403,"message":"No","error":"Forbidden"}"#,
        ),
        (
            Ok(Decision::deny_with_status(409)),
            r#"{"statusCode":409,"message":"Conflict"}"#,
        ),
        (Ok(Decision::deny("Upgrade").with_status(402)), unpaid),
        (Err(Rejection::new(402).with_message("Upgrade")), unpaid),
        (
            Err(Rejection::new(503)),
            r#"{"statusCode":503,"message":"Service Unavailable"}"#,
        ),
        (Ok(Decision::deny_as_not_found()), NOT_FOUND),
    ] {
        for reply in replies(answer).await {
            reply.assert_refused(body);
        }
    }
}

#[actix_web::test]
async fn a_plain_no_reads_as_in_nestjs_from_a_rule_and_as_in_laravel_from_authorize() {
    let [attribute, require, handler] = replies(Ok(false.into())).await;
    attribute.assert_refused(FORBIDDEN);
    require.assert_refused(FORBIDDEN);
    handler.assert_refused(
        r#"{"statusCode":403,"message":"This action is unauthorized.","error":"Forbidden"}"#,
    );
}

#[actix_web::test]
async fn a_denial_cannot_pass_for_a_success_or_a_redirect() {
    for status in [200, 302, 999] {
        for reply in replies(Ok(Decision::deny_with_status(status))).await {
            reply.assert_failed("use one from 400 to 599");
        }
    }
}

#[actix_web::test]
async fn a_yes_lets_the_request_in_and_hands_over_its_message() {
    let replies = replies(Ok(Decision::allow().with_message("Welcome"))).await;
    replies
        .iter()
        .for_each(nestguard_tests::Reply::assert_allowed);
    assert_eq!(replies[2].body, "Welcome");
}
