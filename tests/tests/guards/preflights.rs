//! A CORS preflight has no credentials, so it passes the global guards. Nothing else may pose as one.

use actix_web::http::StatusCode;

use crate::fixtures::*;
use crate::plain_routes::{assert_replaced, secret};

fn guards() -> nestguard::GuardsBuilder {
    signing_in(module_path!()).global(AuthGuard)
}

#[actix_web::test]
async fn a_request_that_poses_as_a_preflight_gets_no_plain_response() {
    let permissive = web::resource("/permissive").to(async || {
        let mut response = HttpResponse::Ok();
        response.insert_header(("access-control-allow-origin", "*"));
        response.body(handled())
    });
    let app = serve(guards(), (permissive, web::resource("/any").to(secret))).await;
    for line in ["OPTIONS /permissive", "OPTIONS /any", "GET /permissive"] {
        let posing = request(line).insert_header(("access-control-request-method", "GET"));
        assert_replaced(&send(&app, posing).await, UNAUTHORIZED);
    }
}

#[actix_web::test]
async fn an_empty_answer_to_a_preflight_keeps_only_what_a_preflight_needs() {
    let download = web::resource("/{status}").to(async |status: web::Path<u16>| {
        handled();
        HttpResponse::build(StatusCode::from_u16(*status).unwrap())
            .insert_header(("access-control-allow-origin", "*"))
            .insert_header(("vary", "origin"))
            .insert_header(("allow", "GET"))
            .insert_header(("x-secret", "1"))
            .finish()
    });
    let app = serve(guards(), download).await;
    let posing = |line| request(line).insert_header(("access-control-request-method", "GET"));

    assert_replaced(&send(&app, posing("OPTIONS /302")).await, UNAUTHORIZED);
    let granted = send(&app, posing("OPTIONS /204")).await;
    let mut names: Vec<_> = granted.headers.keys().map(ToString::to_string).collect();
    names.sort_unstable();
    assert_eq!(granted.status, 204);
    assert_eq!(names, ["access-control-allow-origin", "allow", "vary"]);
}
