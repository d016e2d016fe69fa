//! The audit and OpenAPI under `deny_guests`.

use actix_web::dev::HttpServiceFactory;
use actix_web::http::Method;
use actix_web::middleware::NormalizePath;
use actix_web::test::init_service;
use actix_web::{App, guard, web};
use nestguard::GuardsBuilder;
use nestguard::openapi::Security;
use nestguard::prelude::*;
use nestguard::routes::{get, post};
use nestguard::testing::{Audit, Coverage};
use serde_json::json;

use crate::fixtures::{Throttle, builder, handler};

fn guards(module: &str) -> GuardsBuilder {
    builder(&format!("{}::{module}", module_path!())).deny_guests()
}

async fn audit(guards: GuardsBuilder, routes: impl HttpServiceFactory + 'static) -> Audit {
    Audit::of(&init_service(App::new().wrap(guards.build().unwrap()).service(routes)).await).await
}

fn to(method: Method, path: &str) -> impl HttpServiceFactory + use<> {
    web::resource(path).guard(guard::Method(method)).to(handler)
}

#[track_caller]
fn assert_misrouted(audit: &Audit, method: &str, path: &str, note: &str) {
    let route = audit
        .route(method, path)
        .unwrap_or_else(|| panic!("{audit}"));
    assert_eq!(route.coverage(), Coverage::Misrouted, "{audit}");
    assert!(
        !route.is_covered() && route.note().unwrap().contains(note),
        "{audit}"
    );
}

mod marked {
    use super::*;

    #[get("/new")]
    #[public]
    async fn form() -> &'static str {
        "form"
    }

    #[get("/files/{tail}*", guard_obj = guard::Not(guard::Header("x-skip", "1")))]
    #[public]
    async fn files() -> &'static str {
        "file"
    }

    #[post("/new")]
    async fn create() -> &'static str {
        "created"
    }
}

mod unmarked {
    use super::*;

    #[actix_web::post("/below")]
    #[public]
    pub async fn below() -> &'static str {
        "below"
    }

    #[public]
    pub async fn by_hand() -> &'static str {
        "by hand"
    }
}

#[actix_web::test]
async fn a_plain_route_is_covered_as_signed_in_and_no_marker_shows() {
    let routes = (
        (marked::form, marked::create, marked::files),
        (to(Method::PUT, "/login"), to(Method::POST, "/login")),
        web::resource("/hook").to(handler),
        web::scope("/admin")
            .guard(guard::Host("admin"))
            .service(to(Method::GET, "/stats")),
    );
    let guards = guards("marked")
        .open(Method::POST, "/login")
        .open(Method::POST, "/hook");
    let audit = audit(guards, routes).await;
    audit.assert_covered();
    let rows = audit.routes().iter().map(|it| {
        format!(
            "{} {} {} {}",
            it.method(),
            it.path(),
            it.coverage(),
            it.is_public()
        )
    });
    assert_eq!(
        rows.collect::<Vec<_>>(),
        [
            "GET /admin/stats signed in false",
            "GET /files/{tail}* enrolled true",
            "* /hook open false",
            "POST /login open true",
            "PUT /login signed in false",
            "GET /new enrolled true",
            "POST /new enrolled false",
        ]
    );
    assert_eq!(
        audit.route("POST", "/new").unwrap().global_guards(),
        ["signed in"]
    );
}

#[actix_web::test]
async fn only_a_global_guard_that_is_not_auth_guard_leaves_a_plain_route_uncovered() {
    for (guards, coverage) in [
        (guards("none").global(AuthGuard), Coverage::SignedIn),
        (guards("none").before_routing(Throttle), Coverage::SignedIn),
        (guards("none").global(Throttle), Coverage::Plain),
    ] {
        let audit = audit(guards, to(Method::PUT, "/a")).await;
        assert_eq!(audit.route("PUT", "/a").unwrap().coverage(), coverage);
    }
}

#[actix_web::test]
async fn a_public_handler_that_no_guest_can_reach_fails() {
    let routes = || {
        (
            unmarked::below,
            web::resource("/by-hand").post(unmarked::by_hand),
        )
    };
    let closed = audit(guards("unmarked"), routes()).await;
    assert_misrouted(&closed, "POST", "/below", "`.open(method, path)`");
    assert_misrouted(&closed, "POST", "/by-hand", "`.open(method, path)`");
    let open = guards("unmarked")
        .open(Method::POST, "/below")
        .open(Method::POST, "/by-hand");
    audit(open, routes()).await.assert_covered();

    for method in [Method::DELETE, Method::GET] {
        let behind = audit(guards("marked"), (to(method, "/{id}"), marked::form)).await;
        assert_misrouted(&behind, "GET", "/new", "mount it first");
    }
    let required = web::scope("")
        .wrap(Require::authenticated())
        .service(marked::form);
    assert_misrouted(
        &audit(guards("marked"), required).await,
        "GET",
        "/new",
        "`Require`",
    );
}

#[actix_web::test]
async fn an_open_that_fits_no_route_or_opens_nothing_fails() {
    let guards = (guards("marked").open(Method::GET, "/login"))
        .open(Method::GET, "/items/{id}")
        .open(Method::POST, "/new");
    let routes = (
        to(Method::POST, "/login"),
        to(Method::GET, "/items/{id:\\d+}"),
        marked::create,
    );
    let audit = audit(guards, routes).await;
    assert_misrouted(&audit, "GET", "/login", "no such route");
    assert_misrouted(&audit, "GET", "/items/{id}", "no such route");
    assert_misrouted(&audit, "POST", "/new", "refuses guests");
}

#[actix_web::test]
async fn a_way_for_a_guest_to_end_elsewhere_fails() {
    let routes = (
        web::scope("/shadow").service((to(Method::GET, "/new"), marked::form)),
        web::scope("/host")
            .guard(guard::Not(guard::Host("admin")))
            .service(marked::form),
        (web::scope("/trim").wrap(NormalizePath::trim()))
            .service((to(Method::GET, "/docs/"), to(Method::GET, "/docs"))),
    );
    let audit = audit(guards("marked").open(Method::GET, "/trim/docs/"), routes).await;
    assert_misrouted(&audit, "GET", "/shadow/new", "shadows a public route");
    assert_misrouted(&audit, "GET", "/host/new", "actix's guards");
    assert_misrouted(&audit, "GET", "/trim/docs/", "ended elsewhere");
}

#[actix_web::test]
async fn a_document_shows_what_the_door_does_with_or_without_an_audit() {
    let operation = |id| json!({ "operationId": id, "responses": {} });
    let document = json!({
        "openapi": "3.1.0",
        "info": { "title": "", "version": "" },
        "paths": {
            "/new": { "get": operation("form"), "post": operation("create") },
            "/items/{item}": { "get": operation("show"), "put": operation("edit") },
        },
    });
    let guards = || guards("marked").open(Method::GET, "/items/{id:\\d+}");
    let routes = (
        marked::form,
        marked::create,
        marked::files,
        web::resource("/items/{id:\\d+}").to(handler),
    );
    let security = Security::bearer(&guards().build().unwrap());
    for security in [
        security.clone(),
        security.audit(&audit(guards(), routes).await),
    ] {
        let mut document: utoipa::openapi::OpenApi =
            serde_json::from_value(document.clone()).unwrap();
        security.apply(&mut document).unwrap();
        let paths = &json!(document)["paths"];
        for (path, open, closed) in [("/new", "get", "post"), ("/items/{item}", "get", "put")] {
            assert_eq!(paths[path][open]["security"], json!([{}]));
            assert_eq!(paths[path][closed]["security"], json!([{ "bearer": [] }]));
            assert_eq!(
                paths[path][closed]["x-nestguard"]["rules"],
                json!(["signed in"])
            );
        }
    }
}

#[actix_web::test]
async fn only_a_scopes_guard_counts_against_the_open_routes_under_its_path() {
    let json = || guard::Header("content-type", "application/json");
    let routes = (
        web::resource("/users").guard(json()).post(handler),
        to(Method::GET, "/users/{id}"),
        web::scope("/x")
            .guard(guard::Not(json()))
            .service(to(Method::GET, "")),
    );
    let guards = guards("none")
        .open(Method::GET, "/users/{id}")
        .open(Method::GET, "/x");
    let audit = audit(guards, routes).await;
    assert_eq!(
        audit.route("GET", "/users/{id}").unwrap().coverage(),
        Coverage::Open
    );
    assert_misrouted(&audit, "GET", "/x", "actix's guards");
}

#[actix_web::test]
async fn a_plain_route_whose_parameter_can_stand_for_a_public_path_fails() {
    let routes = (
        to(Method::GET, "/assets/{file}"),
        to(Method::DELETE, "/{org}/{repo}"),
        to(Method::PUT, "/a/b/{id}"),
    );
    let audit = audit(guards("none").public_path("/assets"), routes).await;
    assert_misrouted(
        &audit,
        "DELETE",
        "/{org}/{repo}",
        "`.public_path(\"/assets\")`",
    );
    assert!(audit.route("PUT", "/a/b/{id}").unwrap().is_covered());
}
