//! What each kind of caller gets at each kind of route.

use actix_web::dev::{Service as _, ServiceRequest};
use actix_web::http::Method;
use actix_web::middleware::{Next, from_fn};
use actix_web::test::init_service;
use nestguard::routes;

use super::{assert_closed, assert_open, denying_guests, plain};
use crate::fixtures::*;

#[routes::get("/ours")]
#[public]
async fn ours() -> &'static str {
    handled()
}

#[public]
#[routes::get("/ours-above")]
async fn ours_above() -> &'static str {
    handled()
}

#[public]
#[actix_web::route("/above", method = "GET", method = "PUT", name = "custom")]
async fn above() -> &'static str {
    handled()
}

#[public]
#[actix_web::routes]
#[get("/first")]
#[post("second")]
async fn several() -> &'static str {
    handled()
}

#[get("/below")]
#[public]
async fn below() -> &'static str {
    handled()
}

#[routes::get("/files/{tail}*")]
#[public]
async fn files() -> &'static str {
    handled()
}

#[routes::get("")]
#[public]
async fn index() -> &'static str {
    handled()
}

#[routes::post("/silent")]
async fn silent() -> &'static str {
    handled()
}

#[controller("/lobby")]
#[public]
mod lobby {
    use crate::fixtures::*;

    #[get("/theirs")]
    async fn theirs() -> &'static str {
        handled()
    }

    #[nestguard::routes::post("/ours")]
    async fn ours() -> &'static str {
        handled()
    }

    #[get("/staff")]
    #[roles(Role::Admin)]
    async fn staff() -> &'static str {
        handled()
    }
}

#[actix_web::test]
async fn for_a_guest_nothing_inside_runs_at_a_route_that_is_not_open() {
    let app = App::new()
        .wrap_fn(|request, inner| {
            ran("middleware");
            inner.call(request)
        })
        .wrap(denying_guests().build().unwrap())
        .service((ours, silent))
        .route("/ours", web::delete().to(plain))
        .route("/read", web::get().to(plain))
        .default_service(web::to(plain));
    let app = init_service(app).await;
    for line in [
        "DELETE /ours",
        "HEAD /ours",
        "GET /read",
        "POST /silent",
        "GET /nowhere",
        "GET /ours//%20nestguard%20GET",
    ] {
        assert_closed(&app, line).await;
        let expired = send(&app, by("expired", line)).await;
        assert_eq!((expired.status, expired.trail.len()), (401, 0));
        let member = send(&app, by("member", line)).await;
        assert_eq!((member.status, &*member.body), (200, "handled"), "{line}");
    }
}

#[actix_web::test]
async fn a_public_handler_is_open_wherever_it_is_mounted() {
    let all = || (ours, ours_above, above, several, files, lobby::Controller);
    let nested = web::scope("/{org}").service(web::scope("/v{n:\\d+}").service((all(), index)));
    let app = serve(denying_guests(), (all(), nested)).await;
    for prefix in ["", "/acme/v2", "/%61cme/%762"] {
        for line in [
            "GET /ours",
            "GET /%6furs?q=1",
            "GET /ours-above",
            "GET /above",
            "PUT /above",
            "GET /first",
            "POST /second",
            "GET /files/",
            "GET /files/a/b.txt",
            "GET /lobby/theirs",
            "POST /lobby/ours",
        ] {
            let line = line.replacen(' ', &format!(" {prefix}"), 1);
            assert_open(&app, &line).await;
            send(&app, by("expired", &line)).await.assert_allowed();
        }
        assert_closed(&app, &format!("GET {prefix}/lobby/staff")).await;
        assert_closed(&app, &format!("POST {prefix}/first")).await;
    }
    assert_open(&app, "GET /acme/v2").await;
}

#[actix_web::test]
async fn a_public_handler_with_no_marker_needs_open_and_the_log_says_so() {
    let closed = serve(denying_guests(), below).await;
    let reply = assert_closed(&closed, "GET /below").await;
    assert!(reply.log.contains("`.open(method, path)`"), "{reply:#?}");
    let open = serve(denying_guests().open(Method::GET, "/below"), below).await;
    assert_open(&open, "GET /below").await;
}

#[actix_web::test]
async fn open_names_one_method_of_one_pattern_whatever_its_parameters_are_called() {
    let guards = (denying_guests().open(Method::POST, "/api/{tenant}/login"))
        .open(Method::GET, "/docs/{rest:.*}")
        .open(Method::GET, "/a")
        .open(Method::GET, "/b");
    let routes = (
        web::scope("/api/{org}").service(web::resource("/login").to(plain)),
        web::resource("/docs/{tail}*").to(plain),
        web::resource(["/a", "/b", "/c"]).to(plain),
    );
    let app = serve(guards, routes).await;
    for line in [
        "POST /api/1/login",
        "GET /docs/",
        "GET /docs/a/b",
        "GET /a",
        "GET /b",
    ] {
        assert_open(&app, line).await;
        send(&app, by("expired", line)).await.assert_allowed();
    }
    for line in [
        "GET /api/1/login",
        "POST /api/1/login/",
        "PUT /docs/a",
        "GET /c",
    ] {
        assert_closed(&app, line).await;
    }
}

#[guarded]
async fn enrolled() -> &'static str {
    handled()
}

#[actix_web::test]
async fn an_enrolled_handler_at_an_open_route_still_refuses_guests() {
    let guards = denying_guests()
        .open(Method::GET, "/open")
        .public_path("/assets");
    let routes = (
        web::resource(["/open", "/assets/private"]).to(enrolled),
        web::resource("/assets/{file}").to(plain),
    );
    let app = serve(guards, routes).await;
    assert_open(&app, "POST /assets/logo.png").await;
    assert_closed(&app, "GET /open").await;
    assert_closed(&app, "GET /assets/private").await;
    assert_closed(&app, "GET /assets/..%2fsecret").await;
    assert_eq!(send(&app, request("GET /assets/a/b")).await.status, 404);
}

#[actix_web::test]
async fn a_ban_or_a_failure_is_no_guest_at_the_door() {
    let app = serve(denying_guests(), (ours, silent)).await;
    for line in ["GET /ours", "POST /silent", "GET /nowhere"] {
        send(&app, by("outage", line))
            .await
            .assert_failed("the user store is down");
        let banned = send(&app, by("banned", line)).await;
        assert_eq!((banned.status, banned.handler_ran()), (403, false));
    }
}

#[actix_web::test]
async fn the_doors_401_has_the_challenge_and_meets_the_hook() {
    let guards = denying_guests()
        .challenge("Token")
        .on_refusal(|request, _| {
            (request.path() == "/page").then(|| HttpResponse::SeeOther().finish())
        });
    let app = serve(guards, ours).await;
    let reply = assert_closed(&app, "GET /api").await;
    assert_eq!(reply.header("www-authenticate"), Some("Token"));
    assert_eq!(send(&app, request("GET /page")).await.status, 303);
}

#[actix_web::test]
async fn auth_guard_beside_it_adds_nothing_and_withholds_nothing() {
    let guards = denying_guests()
        .global(AuthGuard)
        .open(Method::POST, "/login");
    let app = serve(guards, web::resource("/login").to(plain)).await;
    assert_open(&app, "POST /login").await;
    send(&app, by("member", "PUT /login"))
        .await
        .assert_allowed();
}

#[actix_web::test]
async fn another_global_guard_still_covers_plain_routes_and_the_log_advises_before_routing() {
    take_log();
    let guards = denying_guests()
        .global(Named("global"))
        .open(Method::GET, "/a");
    let app = serve(guards, web::resource("/a").to(plain)).await;
    assert!(take_log().contains("`.before_routing(..)`"));
    assert_eq!(
        send(&app, by("expired", "GET /a")).await.trail,
        ["handler", "global"]
    );
    assert_eq!(
        send(&app, denying("global", request("GET /a"))).await.body,
        FORBIDDEN
    );
    let write = send(&app, by("member", "POST /a")).await;
    assert_eq!(write.body, FAILED);
    assert!(write.log.contains("`.before_routing(..)`"), "{write:#?}");
}

#[actix_web::test]
async fn a_preflight_that_reaches_the_door_is_a_guest_and_the_log_names_the_fix() {
    let app = serve(denying_guests(), silent).await;
    let preflight =
        request("OPTIONS /silent").insert_header(("access-control-request-method", "POST"));
    let reply = send(&app, preflight).await;
    reply.assert_refused(UNAUTHORIZED);
    assert!(
        reply.log.contains("wrap `Cors` after `Guards`"),
        "{reply:#?}"
    );
    let other = assert_closed(&app, "OPTIONS /silent").await;
    assert!(!other.log.contains("`Cors`"), "{other:#?}");
}

async fn slow_down(
    request: ServiceRequest,
    _: Next<actix_web::body::BoxBody>,
) -> actix_web::Result<actix_web::dev::ServiceResponse> {
    Ok(request.into_response(HttpResponse::TooManyRequests().finish()))
}

#[routes::get("/limited", wrap = "from_fn(slow_down)")]
#[public]
async fn limited() -> &'static str {
    handled()
}

#[actix_web::test]
async fn middleware_on_the_way_to_an_open_route_keeps_its_refusal() {
    let scope = web::scope("/scope").wrap(from_fn(slow_down)).service(ours);
    let app = serve(denying_guests(), (limited, scope)).await;
    for line in ["GET /limited", "GET /scope/ours"] {
        assert_eq!(send(&app, request(line)).await.status, 429);
    }
}

async fn hit(
    request: ServiceRequest,
    _: Next<actix_web::body::BoxBody>,
) -> actix_web::Result<actix_web::dev::ServiceResponse> {
    Ok(request.into_response(HttpResponse::Ok().body("cached")))
}

#[routes::get("/cached", wrap = "from_fn(hit)")]
#[public]
async fn cached() -> &'static str {
    handled()
}

#[actix_web::test]
async fn a_cache_around_a_public_handler_may_answer_for_it() {
    let app = serve(
        denying_guests(),
        (cached, web::resource("/cached").to(plain)),
    )
    .await;
    assert_eq!(send(&app, request("GET /cached")).await.body, "cached");
}

#[actix_web::test]
async fn a_controllers_public_handler_is_open_when_mounted_on_its_own() {
    assert_open(
        &serve(denying_guests(), lobby::ours).await,
        "POST /lobby/ours",
    )
    .await;
}

#[actix_web::test]
async fn a_marker_takes_no_routes_name() {
    let url = async |request: HttpRequest| request.url_for_static("custom").unwrap().to_string();
    let app = serve(denying_guests(), (above, web::resource("/url").to(url))).await;
    assert!(
        send(&app, by("member", "GET /url"))
            .await
            .body
            .ends_with("/above")
    );
}

#[test]
fn a_bad_pattern_or_an_open_with_nothing_to_open_stops_the_build() {
    for pattern in [
        "", "login", "/a/{id", "/a/id}", "/a/*", "/a?x=1", "/{}", "/{a}/{a}", "/{id:(}", "/{a:.*}*",
    ] {
        let error = denying_guests()
            .open(Method::GET, pattern)
            .build()
            .unwrap_err();
        assert!(
            error.to_string().contains("is not a route's pattern"),
            "{pattern}: {error}"
        );
    }
    let alone = signing_in(module_path!()).open(Method::GET, "/a").build();
    assert!(
        alone
            .unwrap_err()
            .to_string()
            .contains("add `.deny_guests()`")
    );
    let nobody = Guards::builder().discover_in("none").deny_guests().build();
    assert!(
        nobody
            .unwrap_err()
            .to_string()
            .contains("add `.authenticate(..)`")
    );
}
