//! Nothing that a client sends starts a probe or signs anybody in.

use actix_web::test::{call_service, init_service};
use actix_web::{App, get, web};
use nestguard::prelude::*;
use nestguard::testing::{Audit, acting_as};
use nestguard_tests::{UNAUTHORIZED, request, send};

use crate::fixtures::{guards, handler, user};

#[get("/cats")]
#[roles("admin")]
async fn list() -> &'static str {
    handler().await
}

#[actix_web::test]
async fn a_copy_of_a_probe_is_an_ordinary_request() {
    let admin = web::scope("/admin").wrap(Require::roles(["admin"]));
    let app = App::new().wrap(guards(module_path!())).service(list);
    let app = init_service(app.service(admin.default_service(web::to(handler)))).await;
    // actix reuses its requests, so what an audit left in one would show now.
    Audit::of(&app).await.assert_covered();
    for line in ["GET /cats", "POST /admin/x", "NESTGUARD-AUDIT /admin/x"] {
        send(&app, request(line)).await.assert_refused(UNAUTHORIZED);
    }
    let reply = send(&app, request("NESTGUARD-AUDIT /nestguard-audit")).await;
    assert_eq!((reply.status, &*reply.body), (404, ""));
}

#[actix_web::test]
async fn an_acted_user_does_not_reach_the_next_request() {
    let app = init_service(App::new().wrap(guards(module_path!())).service(list)).await;
    let acted = acting_as(user("admin"), request("GET /cats"));
    assert_eq!(call_service(&app, acted).await.status(), 200);
    send(&app, request("GET /cats"))
        .await
        .assert_refused(UNAUTHORIZED);
}
