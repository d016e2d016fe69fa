//! Routes with no nestguard attribute, once a global guard is registered.

use actix_web::dev::{AppService, HttpServiceFactory, ResourceDef, ServiceRequest, fn_service};
use actix_web::guard;
use actix_web::http::{Method, StatusCode};
use actix_web::middleware::{NormalizePath, TrailingSlash};
use nestguard::GuardsBuilder;

use crate::fixtures::*;

fn guards() -> GuardsBuilder {
    let guards = signing_in(module_path!());
    guards.global(Named("global")).global(AuthGuard)
}

pub async fn secret() -> HttpResponse {
    let mut response = HttpResponse::Ok();
    response.insert_header(("x-secret", "1")).body(handled())
}

/// The handler ran once, and nothing of its response left.
#[track_caller]
pub fn assert_replaced(reply: &Reply, body: &str) {
    assert_eq!(reply.body, body, "{reply:#?}");
    assert_eq!(reply.header("x-secret"), None);
    let runs = reply.trail.iter().filter(|it| *it == "handler");
    assert_eq!(runs.count(), 1, "{reply:#?}");
}

#[actix_web::route("/named", method = "POST", method = "DELETE", method = "PURGE")]
async fn plain_and_named() -> HttpResponse {
    secret().await
}

#[actix_web::test]
async fn a_write_to_a_named_route_is_checked_before_its_handler() {
    let app = serve(guards(), plain_and_named).await;
    for line in [
        "POST /named",
        "DELETE /named",
        "PURGE /named",
        "POST /n%61med",
    ] {
        send(&app, request(line)).await.assert_refused(UNAUTHORIZED);
        let denied = send(&app, denying("global", by("admin", line))).await;
        denied.assert_refused(FORBIDDEN);
        assert_eq!(denied.trail, ["global"]);
        let allowed = send(&app, by("member", line)).await;
        allowed.assert_allowed();
        assert_eq!(allowed.trail, ["global", "handler"]);
    }
}

#[post("/slashed/")]
async fn plain_with_a_slash() -> HttpResponse {
    secret().await
}

#[actix_web::test]
async fn no_spelling_that_is_normalized_further_in_skips_that_check() {
    let scope = |prefix, slash| web::scope(prefix).wrap(NormalizePath::new(slash));
    let routes = (
        scope("/trim", TrailingSlash::Trim).service(plain_and_named),
        scope("/always", TrailingSlash::Always).service(plain_with_a_slash),
    );
    let app = serve(guards(), routes).await;
    for line in [
        "POST /trim/named/",
        "POST /trim//n%61med//",
        "POST /always/slashed",
        "POST /always//slashed/",
    ] {
        send(&app, request(line)).await.assert_refused(UNAUTHORIZED);
        send(&app, by("member", line)).await.assert_allowed();
    }
}

#[actix_web::test]
async fn such_a_spelling_is_checked_even_where_nothing_normalizes_it() {
    let app = serve(guards(), plain_and_named).await;
    let line = "POST /named/";
    send(&app, request(line)).await.assert_refused(UNAUTHORIZED);
    let member = send(&app, by("member", line)).await;
    assert_eq!((member.status, member.handler_ran()), (404, false));
}

#[post("/login", name = "custom")]
#[public]
async fn login() -> &'static str {
    handled()
}

#[actix_web::test]
async fn a_wrong_guess_only_adds_a_check_and_the_log_names_the_fix() {
    let app = serve(guards(), login).await;
    let guest = send(&app, request("POST /login")).await;
    guest.assert_refused(UNAUTHORIZED);
    assert!(guest.log.contains(".deny_guests()"), "{guest:#?}");
    let member = send(&app, by("member", "POST /login")).await;
    assert_eq!(member.trail, ["global", "global", "handler"]);
    assert!(member.log.contains(".deny_guests()"), "{member:#?}");

    let mended = (signing_in(module_path!()).deny_guests()).open(Method::POST, "/login");
    let mended = serve(mended, (login, web::resource("/login").to(secret))).await;
    send(&mended, request("POST /login")).await.assert_allowed();
    send(&mended, request("GET /login"))
        .await
        .assert_refused(UNAUTHORIZED);
}

#[actix_web::test]
async fn a_read_is_checked_before_its_response_leaves() {
    let routes = (
        web::resource("/read").to(secret),
        web::scope("/fallback").default_service(web::to(secret)),
    );
    let app = serve(guards(), routes).await;
    for line in [
        "GET /read",
        "HEAD /read",
        "OPTIONS /read",
        "GET /fallback/x",
    ] {
        assert_replaced(&send(&app, request(line)).await, UNAUTHORIZED);
        let denied = send(&app, denying("global", by("admin", line))).await;
        assert_replaced(&denied, FORBIDDEN);
        let allowed = send(&app, by("member", line)).await;
        assert_eq!(allowed.body, "handled");
        assert_eq!(allowed.trail, ["handler", "global"]);
    }
}

#[actix_web::test]
async fn a_plain_handlers_redirect_or_error_is_checked_too() {
    let answering = || {
        web::resource("/{status}").to(async |status: web::Path<u16>| {
            HttpResponse::build(StatusCode::from_u16(*status).unwrap()).body(handled())
        })
    };
    let routes = (
        web::scope("/api").guard(guard::Header("x-version", "2")),
        // The app's own map of routes never looks past the first scope with a prefix.
        web::scope("/api").service(answering()),
        answering(),
    );
    let app = serve(guards(), routes).await;
    for prefix in ["", "/api"] {
        for status in [101, 302, 304, 400, 404, 500] {
            let line = format!("GET {prefix}/{status}");
            println!("{line}");
            assert_replaced(&send(&app, request(&line)).await, UNAUTHORIZED);
            assert_eq!(send(&app, by("member", &line)).await.status, status);
        }
    }
}

/// Answers for everything under a prefix, as a file server does.
struct Files;

impl HttpServiceFactory for Files {
    fn register(self, config: &mut AppService) {
        let missing = fn_service(async |request: ServiceRequest| {
            Ok(request.into_response(HttpResponse::NotFound().body(handled())))
        });
        config.register_service(ResourceDef::prefix("/files"), None, missing, None);
    }
}

#[actix_web::test]
async fn a_404_from_a_service_under_a_prefix_does_not_tell_a_guest_what_exists() {
    let app = serve(guards(), Files).await;
    let line = "GET /files/salaries.csv";
    assert_replaced(&send(&app, request(line)).await, UNAUTHORIZED);
    assert_eq!(send(&app, by("member", line)).await.status, 404);
}

#[get("/shared")]
#[public]
async fn enrolled_read() -> &'static str {
    handled()
}

#[post("/shared")]
async fn plain_behind_an_enrolled_name() -> HttpResponse {
    secret().await
}

mod namesake {
    use crate::fixtures::*;

    #[post("/namesake")]
    pub async fn enrolled_read() -> HttpResponse {
        super::secret().await
    }
}

#[actix_web::test]
async fn any_other_write_is_withheld_from_everyone() {
    let routes = (
        (enrolled_read, plain_behind_an_enrolled_name),
        namesake::enrolled_read,
        web::resource("/unnamed").post(secret),
    );
    let app = serve(guards(), routes).await;
    for line in ["POST /shared", "POST /namesake", "POST /unnamed"] {
        for request in [request(line), by("admin", line)] {
            let reply = send(&app, request).await;
            assert_replaced(&reply, FAILED);
            assert_eq!(reply.status, 500);
            let error = reply.log.lines().find(|it| it.contains("ERROR")).unwrap();
            assert!(
                error.contains(line) && error.contains("`#[guarded]`"),
                "{error}"
            );
        }
    }
}

#[actix_web::test]
async fn without_a_global_guard_plain_routes_are_left_alone() {
    let routes = (plain_and_named, web::resource("/any").to(secret));
    let app = serve(signing_in(module_path!()), routes).await;
    for line in ["POST /named", "POST /any", "GET /any"] {
        send(&app, by("outage", line)).await.assert_allowed();
    }
}

#[actix_web::test]
async fn unknown_routes_stay_404_or_405() {
    let routes = (
        enrolled_read,
        web::resource("/only-get").get(secret),
        web::scope("/scope").route("/a", web::get().to(secret)),
    );
    let app = serve(guards(), routes).await;
    for line in [
        "GET /nowhere",
        "POST /nowhere",
        "GET /scope",
        "GET /scope/nowhere",
        "POST /scope/a",
        "POST /shared",
        "POST /only-get",
    ] {
        let reply = send(&app, request(line)).await;
        assert!(matches!(reply.status, 404 | 405), "{line}: {reply:#?}");
        assert!(reply.trail.is_empty(), "{line}: {reply:#?}");
    }
}

struct Describes;

impl CanActivate for Describes {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        let empty = ctx.handler().is_empty() && ctx.controller().is_empty();
        Ok(empty && !ctx.is_public() && ctx.handler().metadata_types().count() == 0)
    }
}

#[actix_web::test]
async fn a_global_guard_sees_a_plain_route_with_empty_metadata() {
    let routes = (
        plain_and_named,
        enrolled_read,
        web::resource("/a").to(secret),
    );
    let app = serve(signing_in(module_path!()).global(Describes), routes).await;
    send(&app, request("POST /named")).await.assert_allowed();
    send(&app, request("GET /a")).await.assert_allowed();
    let enrolled = send(&app, request("GET /shared")).await;
    enrolled.assert_refused(FORBIDDEN);
}

struct OwnOrganisation;

impl CanActivate for OwnOrganisation {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Ok(ctx.param::<String>("org")? == "own")
    }
}

#[post("/{org}/named")]
async fn plain_with_a_parameter() -> HttpResponse {
    secret().await
}

#[actix_web::test]
async fn a_guard_that_needs_a_path_parameter_before_routing_fails() {
    let guards = signing_in(module_path!()).global(OwnOrganisation);
    let app = serve(guards, plain_with_a_parameter).await;
    let reply = send(&app, by("member", "POST /other/named")).await;
    reply.assert_failed("needs exactly one path parameter `{org}`");
}

#[post("/{org}/enrolled")]
#[guarded]
async fn enrolled_with_a_parameter() -> HttpResponse {
    secret().await
}

#[actix_web::test]
async fn under_require_that_failure_says_when_the_guard_ran() {
    let guards = signing_in(module_path!()).global(OwnOrganisation);
    let scope = web::scope("/orgs").wrap(Require::authenticated());
    let app = serve(guards, scope.service(enrolled_with_a_parameter)).await;
    let reply = send(&app, by("member", "POST /orgs/own/enrolled")).await;
    reply.assert_failed("it ran before routing");
    assert!(reply.log.contains("(Require)"), "{reply:#?}");
    assert!(!reply.log.contains("plain route") && !reply.log.contains("rename"));
}

#[actix_web::test]
async fn a_query_is_answered_like_a_read_and_checked_first_where_a_write_would_be() {
    let method: actix_web::http::Method = "QUERY".parse().unwrap();
    let query = web::method(method.clone()).to(secret);
    // As `#[route]` mounts it. For this method, the macro's code needs a newer actix-web than our oldest.
    let named_query = (web::resource("/named-query").name("named_query"))
        .guard(actix_web::guard::Method(method))
        .to(secret);
    let app = serve(
        guards(),
        (named_query, web::resource("/query").route(query)),
    )
    .await;
    assert_replaced(&send(&app, request("QUERY /query")).await, UNAUTHORIZED);
    send(&app, by("member", "QUERY /query"))
        .await
        .assert_allowed();

    let line = "QUERY /named-query";
    send(&app, request(line)).await.assert_refused(UNAUTHORIZED);
    let member = send(&app, by("member", line)).await;
    assert_eq!(
        (member.status, member.trail),
        (200, vec!["global".to_owned(), "handler".to_owned()])
    );
}
