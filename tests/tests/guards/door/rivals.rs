//! Other routes near an open one, which a guest must not reach by its way.

use actix_web::dev::{AppService, HttpServiceFactory, ResourceDef, ServiceRequest, fn_service};
use actix_web::guard::{self, GuardContext};
use actix_web::http::Method;
use actix_web::middleware::NormalizePath;
use nestguard::routes;

use super::{assert_closed, assert_open, denying_guests, plain};
use crate::fixtures::*;

#[routes::get("/{slug}")]
#[public]
async fn show() -> &'static str {
    handled()
}

#[routes::post("/new")]
#[public]
async fn sign_up() -> &'static str {
    handled()
}

#[routes::get("/{tail}*")]
#[public]
async fn file() -> &'static str {
    handled()
}

#[actix_web::test]
async fn an_open_pattern_does_not_open_a_narrower_route_before_it() {
    let narrower = |prefix| {
        let hiding = web::scope(prefix).route("/{id}", web::delete().to(plain));
        (hiding.route("/feed", web::get().to(plain))).route("/{id}.csv", web::get().to(plain))
    };
    let routes = (
        web::scope("/first")
            .route("/feed", web::get().to(plain))
            .service(show),
        narrower("/hidden").service(show),
        narrower("/declared").route("/{slug}", web::get().to(plain)),
    );
    let app = serve(denying_guests().open(Method::GET, "/declared/{x}"), routes).await;
    for line in ["GET /first/7", "GET /hidden/7", "GET /declared/7"] {
        assert_open(&app, line).await;
    }
    for line in [
        "GET /first/feed",
        "GET /first/%66eed",
        "GET /hidden/feed",
        "GET /hidden/7.csv",
        "GET /declared/feed",
        "DELETE /hidden/7",
    ] {
        assert_closed(&app, line).await;
    }
}

#[actix_web::test]
async fn a_public_route_behind_a_wider_pattern_is_closed_and_the_log_says_to_mount_it_first() {
    let wider = || web::resource("/{id}").guard(guard::Delete()).to(plain);
    let behind = serve(denying_guests(), (wider(), sign_up)).await;
    let reply = assert_closed(&behind, "POST /new").await;
    assert!(reply.log.contains("mount it first"), "{reply:#?}");
    assert_open(
        &serve(denying_guests(), (sign_up, wider())).await,
        "POST /new",
    )
    .await;
}

#[actix_web::test]
async fn slashes_that_are_normalized_further_in_do_not_lead_out_of_an_open_tail() {
    let scope = web::scope("/files").wrap(NormalizePath::trim());
    let scope = (scope.route("", web::get().to(plain))).route("/private/key", web::get().to(plain));
    let app = serve(denying_guests(), scope.service(file)).await;
    assert_open(&app, "GET /files/a//b/").await;
    for line in [
        "GET /files/private/key/",
        "GET /files/private//key",
        "GET /files/",
    ] {
        assert_closed(&app, line).await;
    }
}

fn version<const N: u8>(ctx: &GuardContext<'_>) -> bool {
    (ctx.head().headers().get("x-version")).is_some_and(|it| *it == N.to_string())
}

#[routes::get("/feed", guard = "version::<1>")]
#[public]
async fn one() -> &'static str {
    handled()
}

#[public]
#[get("/feed", guard = "version::<2>")]
async fn two() -> &'static str {
    handled()
}

#[actix_web::test]
async fn a_guest_whom_a_public_routes_own_guard_turns_away_goes_no_further() {
    let app = serve(
        denying_guests(),
        (one, two, web::resource("/{any}").to(plain)),
    )
    .await;
    for version in ["1", "2"] {
        let request = request("GET /feed").insert_header(("x-version", version));
        send(&app, request).await.assert_allowed();
    }
    assert_closed(&app, "GET /feed").await;
    send(&app, by("member", "GET /feed")).await.assert_allowed();
}

#[actix_web::test]
async fn a_public_route_does_not_open_its_twin_on_another_host() {
    let on = |host: &'static str| web::scope("/x").guard(guard::Host(host));
    let routes = (
        on("www").service(show),
        on("admin").route("/{id}", web::get().to(plain)),
    );
    let app = serve(denying_guests(), routes).await;
    let reply = send(&app, request("GET /x/1").insert_header(("host", "admin"))).await;
    reply.assert_refused(UNAUTHORIZED);

    let both = serve(
        denying_guests(),
        (on("www").service(show), on("admin").service(show)),
    )
    .await;
    let reply = send(&both, request("GET /x/1").insert_header(("host", "admin"))).await;
    reply.assert_allowed();
}

#[actix_web::test]
async fn a_guest_who_still_ends_elsewhere_is_told_nothing() {
    let failing = async || HttpResponse::Conflict().body(handled());
    let routes = (
        web::scope("/shadowed")
            .route("/{id}", web::get().to(plain))
            .service(show),
        web::scope("/failing")
            .route("/{id}", web::get().to(failing))
            .service(show),
        web::scope("/host").guard(guard::Host("www")).service(show),
        web::scope("").default_service(web::to(plain)),
    );
    let app = serve(denying_guests(), routes).await;
    for line in ["GET /shadowed/1", "GET /failing/1", "GET /host/1"] {
        let reply = send(&app, request(line)).await;
        assert_eq!((reply.status, &*reply.body), (500, FAILED), "{line}");
        assert!(reply.log.contains("ended elsewhere"), "{reply:#?}");
    }
}

#[actix_web::test]
async fn a_named_route_does_not_pass_for_the_public_one_that_it_shadows() {
    let named = |name| web::resource("/{id}").name(name).to(plain);
    for name in ["other", "show"] {
        let app = serve(denying_guests(), (named(name), show)).await;
        let reply = send(&app, request("GET /1")).await;
        assert_eq!((reply.status, &*reply.body), (500, FAILED), "{name}");
    }
}

#[actix_web::test]
async fn a_guest_who_ends_at_no_handler_gets_401_and_a_handlers_own_404_is_withheld() {
    let missing = async || HttpResponse::NotFound().body(handled());
    let routes = (
        web::scope("/host").guard(guard::Host("www")).service(show),
        web::scope("/method").service((web::resource("/{id}").post(plain), show)),
        web::scope("/missing").service((web::resource("/{id}").to(missing), show)),
    );
    let app = serve(denying_guests(), routes).await;
    assert_closed(&app, "GET /host/1").await;
    assert_closed(&app, "GET /method/1").await;
    let reply = send(&app, request("GET /missing/1")).await;
    assert_eq!((reply.status, &*reply.body), (500, FAILED));
}

#[actix_web::test]
async fn a_route_that_is_known_to_be_open_does_not_open_another_path_of_its_neighbour() {
    let neighbour = web::resource(["/new", "/secret"]).guard(guard::Header("x-staff", "1"));
    let app = serve(denying_guests(), (neighbour.to(plain), sign_up)).await;
    assert_open(&app, "POST /new").await;
    let request = request("POST /secret").insert_header(("x-staff", "1"));
    send(&app, request).await.assert_refused(UNAUTHORIZED);
}

/// Takes every path under a prefix, as a service for static files does.
struct Under(&'static str);

impl HttpServiceFactory for Under {
    fn register(self, config: &mut AppService) {
        let answer = async |request: ServiceRequest| {
            Ok(request.into_response(HttpResponse::Ok().body(handled())))
        };
        config.register_service(ResourceDef::prefix(self.0), None, fn_service(answer), None);
    }
}

#[actix_web::test]
async fn an_open_tail_does_not_open_a_service_that_is_mounted_at_a_prefix_before_it() {
    let hiding = web::resource("/{rest}*").guard(guard::Delete()).to(plain);
    let exact = web::resource("/exact").to(plain);
    let app = serve(denying_guests(), (hiding, Under("/private"), exact, file)).await;
    assert_open(&app, "GET /exact/a").await;
    assert_closed(&app, "GET /private/a").await;
}

#[actix_web::test]
async fn open_does_not_open_a_twin_on_another_host_either() {
    let on = |host: &'static str| {
        web::scope("/x")
            .guard(guard::Host(host))
            .route("/home", web::get().to(plain))
    };
    let app = serve(
        denying_guests().open(Method::GET, "/x/home"),
        (on("www"), on("admin")),
    )
    .await;
    let reply = send(
        &app,
        request("GET /x/home").insert_header(("host", "admin")),
    )
    .await;
    reply.assert_refused(UNAUTHORIZED);
}

#[routes::head("/both/{tail}*")]
#[public]
#[routes::get("/both/{tail}*")]
async fn two_methods() -> &'static str {
    handled()
}

#[actix_web::test]
async fn an_earlier_tail_does_not_hide_a_public_route_that_is_first_at_its_own_path() {
    let tail = |path| web::resource(path).guard(guard::Put()).to(plain);
    let routes = (
        two_methods,
        web::scope("/files").service((tail("/{rest}*"), file)),
        web::scope("/docs").service((tail("/new/{_:.*}"), sign_up)),
    );
    let app = serve(denying_guests(), routes).await;
    for line in [
        "HEAD /both/a",
        "GET /both/a",
        "GET /files/a/b",
        "POST /docs/new",
    ] {
        assert_open(&app, line).await;
    }
    for line in ["PUT /files/a/b", "PUT /docs/new/a", "PUT /docs/new"] {
        assert_closed(&app, line).await;
    }
}
