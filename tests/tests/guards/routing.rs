//! The rules are those of the handler that the router picks, whatever the path looks like.

use actix_web::middleware::{Condition, NormalizePath};
use actix_web::test::init_service;

use crate::fixtures::*;

#[get("/w/{id}")]
#[public]
async fn widget() -> &'static str {
    handled()
}

#[post("/w/action")]
#[roles(Role::Admin)]
async fn action() -> &'static str {
    handled()
}

#[public]
async fn read() -> &'static str {
    handled()
}

#[roles(Role::Admin)]
async fn write() -> &'static str {
    handled()
}

fn guards() -> nestguard::GuardsBuilder {
    signing_in(module_path!()).global(AuthGuard)
}

#[actix_web::test]
async fn a_public_pattern_does_not_open_a_later_route_that_it_matches() {
    let app = serve(guards(), (widget, action)).await;
    send(&app, request("GET /w/action")).await.assert_allowed();
    assert_admin_only(&app, "POST /w/action").await;
    assert_admin_only(&app, "POST /w/%61ction").await;
}

#[actix_web::test]
async fn two_methods_on_one_path_keep_their_own_rules() {
    let routes = (
        web::resource("/one").get(read).post(write),
        web::scope("/two")
            .route("", web::post().to(read))
            .route("", web::get().to(write)),
    );
    let app = serve(guards(), routes).await;
    send(&app, request("GET /one")).await.assert_allowed();
    assert_admin_only(&app, "POST /one").await;
    send(&app, request("POST /two")).await.assert_allowed();
    assert_admin_only(&app, "GET /two").await;
}

mod open {
    use crate::fixtures::*;

    #[post("/open")]
    #[public]
    pub async fn create() -> &'static str {
        handled()
    }
}

mod closed {
    use crate::fixtures::*;

    #[post("/closed")]
    #[roles(Role::Admin)]
    pub async fn create() -> &'static str {
        handled()
    }
}

#[actix_web::test]
async fn one_scope_holds_a_public_and_a_protected_handler_of_one_name() {
    let scope = web::scope("/api").service((open::create, closed::create));
    let app = serve(guards(), scope).await;
    send(&app, request("POST /api/open")).await.assert_allowed();
    assert_admin_only(&app, "POST /api/closed").await;
}

#[post("/move")]
#[public]
async fn r#move() -> &'static str {
    handled()
}

#[actix_web::test]
async fn a_public_handler_may_have_a_raw_identifier_for_a_name() {
    let app = serve(guards(), r#move).await;
    send(&app, request("POST /move")).await.assert_allowed();
}

#[actix_web::route("/admin", method = "GET", method = "POST")]
#[roles(Role::Admin)]
async fn admin() -> &'static str {
    handled()
}

#[actix_web::test]
async fn no_spelling_of_a_path_reaches_a_handler_without_its_guards() {
    for (inside, outside) in [(false, false), (true, false), (false, true)] {
        let app = App::new()
            .wrap(Condition::new(inside, NormalizePath::trim()))
            .wrap(guards().public_path("/assets").build().unwrap())
            .wrap(Condition::new(outside, NormalizePath::trim()));
        let app = init_service(app.service(admin)).await;
        let normalized = inside || outside;
        for (path, routed) in [
            ("/admin", true),
            ("/%61dmin", true),
            ("/admin?/assets", true),
            ("//admin", normalized),
            ("/admin/", normalized),
            ("//%61dmin//", normalized),
            ("/ADMIN", false),
            ("/admin%2F", false),
            ("/%2561dmin", false),
            ("/assets/../admin", false),
        ] {
            for method in ["GET", "POST"] {
                let line = format!("{method} {path}");
                let mut seen = Vec::new();
                for request in [request(&line), by("member", &line), by("admin", &line)] {
                    let reply = send(&app, request).await;
                    seen.push((reply.status, reply.handler_ran()));
                }
                let guarded = [(401, false), (403, false), (200, true)];
                let expected = if routed { guarded } else { [(404, false); 3] };
                assert_eq!(seen, expected, "{line}, normalized: {inside} {outside}");
            }
        }
    }
}
