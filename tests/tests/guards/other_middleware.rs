//! Beside actix-cors, actix-web-httpauth and actix-identity.

use actix_cors::Cors;
use actix_identity::{Identity, IdentityExt, IdentityMiddleware};
use actix_session::{SessionMiddleware, storage::CookieSessionStore};
use actix_web::cookie::Key;
use actix_web::dev::ServiceRequest;
use actix_web::test::{TestRequest, init_service};
use actix_web::{Error, HttpMessage};
use actix_web_httpauth::extractors::bearer::BearerAuth;
use actix_web_httpauth::middleware::HttpAuthentication;
use nestguard::Identified;

use crate::fixtures::*;

const ORIGIN: &str = "https://app.example";

#[post("/admin")]
#[roles(Role::Admin)]
async fn admin() -> &'static str {
    handled()
}

fn preflight(path: &str) -> TestRequest {
    request(&format!("OPTIONS {path}"))
        .insert_header(("origin", ORIGIN))
        .insert_header(("access-control-request-method", "POST"))
}

fn cors() -> Cors {
    Cors::default().allowed_origin(ORIGIN).allow_any_method()
}

#[actix_web::test]
async fn refusals_carry_the_cors_headers_and_a_preflight_succeeds() {
    let guards = signing_in(module_path!()).global(AuthGuard);
    let required = web::scope("/required").wrap(Require::roles([Role::Admin]));
    let app = (App::new().wrap(guards.build().unwrap()).wrap(cors()))
        .service((admin, required))
        .route("/plain", web::get().to(async || "plain"));
    let app = init_service(app).await;
    for (request, body) in [
        (request("POST /admin"), UNAUTHORIZED),
        (by("member", "POST /admin"), FORBIDDEN),
        (by("outage", "POST /admin"), FAILED),
        (by("member", "POST /required"), FORBIDDEN),
        (request("GET /plain"), UNAUTHORIZED),
    ] {
        let reply = send(&app, request.insert_header(("origin", ORIGIN))).await;
        reply.assert_refused(body);
        assert_eq!(reply.header("access-control-allow-origin"), Some(ORIGIN));
    }
    for path in ["/admin", "/required", "/plain"] {
        let reply = send(&app, preflight(path)).await;
        assert_eq!((reply.status, reply.handler_ran()), (200, false));
        assert_eq!(reply.header("access-control-allow-origin"), Some(ORIGIN));
    }
}

#[actix_web::test]
async fn a_preflight_succeeds_with_cors_on_a_scope_too() {
    let scope = web::scope("/api").wrap(cors()).service(admin);
    let app = serve(signing_in(module_path!()).global(AuthGuard), scope).await;
    let reply = send(&app, preflight("/api/admin")).await;
    assert_eq!((reply.status, reply.handler_ran()), (200, false));
    assert_admin_only(&app, "POST /api/admin").await;
}

async fn validate(
    request: ServiceRequest,
    bearer: Option<BearerAuth>,
) -> Result<ServiceRequest, (Error, ServiceRequest)> {
    if let Some(bearer) = bearer {
        request.extensions_mut().insert(User::named(bearer.token()));
    }
    Ok(request)
}

#[actix_web::test]
async fn a_user_from_actix_web_httpauth_is_guarded() {
    let guards = Guards::builder().discover_in(module_path!());
    let guards = guards.authenticate(Identified::<User>::new());
    let app = App::new()
        .wrap(guards.global(AuthGuard).build().unwrap())
        .wrap(HttpAuthentication::with_fn(validate));
    let app = init_service(app.service(admin)).await;
    let bearing = |token| request("POST /admin").insert_header(("authorization", token));

    send(&app, bearing("Bearer admin")).await.assert_allowed();
    let member = send(&app, bearing("Bearer member")).await;
    member.assert_refused(FORBIDDEN);
    let guest = send(&app, request("POST /admin")).await;
    guest.assert_refused(UNAUTHORIZED);
}

#[post("/login/{name}")]
#[public]
async fn login(request: HttpRequest, name: web::Path<String>) -> Result<&'static str, Rejection> {
    Identity::login(&request.extensions(), name.into_inner())?;
    Ok("welcome")
}

async fn from_session(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    let Ok(identity) = request.get_identity() else {
        return Ok(None);
    };
    Ok(Some(User::named(&identity.id()?)))
}

#[actix_web::test]
async fn a_user_from_actix_identity_is_guarded() {
    let guards = Guards::builder().discover_in(module_path!());
    let guards = guards.authenticate(from_session).global(AuthGuard);
    let sessions = SessionMiddleware::new(CookieSessionStore::default(), Key::generate());
    let app = App::new()
        .wrap(guards.build().unwrap())
        .wrap(IdentityMiddleware::default())
        .wrap(sessions);
    let app = init_service(app.service((login, admin))).await;
    let with_cookie = |cookie: &str| request("POST /admin").insert_header(("cookie", cookie));
    let signed_in = async |name: &str| {
        let reply = send(&app, request(&format!("POST /login/{name}"))).await;
        let (cookie, _) = reply.header("set-cookie").unwrap().split_once(';').unwrap();
        send(&app, with_cookie(cookie)).await
    };

    signed_in("admin").await.assert_allowed();
    signed_in("member").await.assert_refused(FORBIDDEN);
    for guest in [request("POST /admin"), with_cookie("id=admin")] {
        send(&app, guest).await.assert_refused(UNAUTHORIZED);
    }
}
