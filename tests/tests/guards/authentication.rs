//! Who the user is, and what becomes of each answer of the authenticator.

use crate::fixtures::*;

#[get("/greeting")]
#[public]
async fn greeting(user: Option<CurrentUser<User>>) -> String {
    ran("handler");
    user.map_or_else(|| "guest".to_owned(), |user| user.name.clone())
}

#[get("/me")]
#[public]
async fn me(_: CurrentUser<User>) -> &'static str {
    handled()
}

#[get("/guarded")]
#[guarded]
async fn guarded() -> &'static str {
    handled()
}

#[post("/admin")]
#[roles(Role::Admin)]
async fn admin(_: CurrentUser<User>, _: Option<CurrentUser<User>>, _: Gate) -> &'static str {
    handled()
}

async fn plain(_: CurrentUser<User>, _: Option<CurrentUser<User>>, _: Gate) -> &'static str {
    handled()
}

async fn plain_greeting(user: Option<CurrentUser<User>>) -> String {
    format!("{} {}", handled(), user.is_some())
}

#[actix_web::test]
async fn a_public_handler_sees_the_user_when_there_is_one() {
    let app = serve(signing_in(module_path!()).global(AuthGuard), greeting).await;
    assert_eq!(send(&app, by("admin", "GET /greeting")).await.body, "admin");
    assert_eq!(send(&app, request("GET /greeting")).await.body, "guest");
}

#[actix_web::test]
async fn bad_credentials_make_a_guest_only_on_a_public_route() {
    let app = serve(signing_in(module_path!()), (greeting, guarded)).await;
    let public = send(&app, by("expired", "GET /greeting")).await;
    assert_eq!(public.body, "guest");
    let closed = send(&app, by("expired", "GET /guarded")).await;
    closed.assert_refused(UNAUTHORIZED);
}

#[actix_web::test]
async fn current_user_refuses_a_guest_even_on_a_public_route() {
    let app = serve(signing_in(module_path!()), me).await;
    for request in [request("GET /me"), by("expired", "GET /me")] {
        send(&app, request).await.assert_refused(UNAUTHORIZED);
    }
    send(&app, by("member", "GET /me")).await.assert_allowed();
}

#[actix_web::test]
async fn guarded_leaves_the_decision_to_the_global_guards() {
    let open = serve(signing_in(module_path!()), guarded).await;
    send(&open, request("GET /guarded")).await.assert_allowed();
    let closed = serve(signing_in(module_path!()).global(AuthGuard), guarded).await;
    let guest = send(&closed, request("GET /guarded")).await;
    guest.assert_refused(UNAUTHORIZED);
    let member = send(&closed, by("member", "GET /guarded")).await;
    member.assert_allowed();
}

#[actix_web::test]
async fn a_failing_authenticator_is_a_500_and_never_a_guest() {
    let routes = (
        (greeting, guarded, admin),
        web::resource("/plain").to(plain),
        web::resource("/plain-greeting").to(plain_greeting),
    );
    let app = serve(signing_in(module_path!()), routes).await;
    for line in ["GET /greeting", "GET /guarded", "POST /admin", "GET /plain"] {
        let reply = send(&app, by("outage", line)).await;
        reply.assert_failed("the user store is down");
    }
    // actix's `Option` swallows the error, so a plain handler runs. Its answer does not leave.
    let reply = send(&app, by("outage", "GET /plain-greeting")).await;
    assert_eq!((reply.status, &*reply.body), (500, FAILED));
}

#[actix_web::test]
async fn an_authenticators_own_refusal_holds_on_a_public_route_too() {
    const BANNED: &str = r#"{"statusCode":403,"message":"Banned","error":"Forbidden"}"#;
    let routes = (greeting, admin, web::resource("/plain").to(plain_greeting));
    let app = serve(signing_in(module_path!()), routes).await;
    for line in ["GET /greeting", "POST /admin"] {
        send(&app, by("banned", line)).await.assert_refused(BANNED);
    }
    assert_eq!(send(&app, by("banned", "GET /plain")).await.body, BANNED);
}

#[actix_web::test]
async fn the_authenticator_runs_once_a_request() {
    let guards = Guards::builder().discover_in(module_path!());
    let guards = guards.authenticate(async |request: &HttpRequest| {
        ran("authenticate");
        tokio::task::yield_now().await;
        identify(request).await
    });
    let required = web::scope("/required").wrap(Require::authenticated());
    let routes = (
        admin,
        required.service(admin),
        web::resource("/plain").to(plain),
    );
    let app = serve(guards.global(AuthGuard), routes).await;
    for line in ["POST /admin", "POST /required/admin", "GET /plain"] {
        let reply = send(&app, by("admin", line)).await;
        assert_eq!(reply.trail, ["authenticate", "handler"], "{line}");
    }
}
