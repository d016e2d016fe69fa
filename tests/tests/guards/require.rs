//! `Require`, the rule as middleware.

use actix_web::dev::{HttpServiceFactory, ServiceFactory, ServiceRequest, fn_service};
use actix_web::test::init_service;

use crate::fixtures::*;

/// A service that is not a handler, as a third party's would be.
fn foreign(require: Require) -> impl HttpServiceFactory {
    let service = fn_service(async |request: ServiceRequest| {
        Ok(request.into_response(HttpResponse::Ok().body(handled())))
    });
    web::scope("/x").wrap(require).default_service(service)
}

fn guards() -> nestguard::GuardsBuilder {
    signing_in(module_path!()).define("flush", |user: &User| user.is(Role::Admin))
}

#[derive(Debug)]
struct Backstage;

impl nestguard::Panel for Backstage {
    type User = User;

    fn admits(&self, user: &User) -> bool {
        user.is(Role::Admin)
    }
}

#[actix_web::test]
async fn each_kind_checks_before_anything_inside_runs() {
    for require in [
        Require::roles([Role::Admin]),
        Require::roles(["admin", "auditor"]),
        Require::permissions(["create_cat", "posts.edit"]),
        Require::can("flush", ()),
        Require::can(Action::Delete, All),
        Require::panel(Backstage),
    ] {
        println!("{require:?}");
        let app = serve(guards(), foreign(require)).await;
        assert_admin_only(&app, "GET /x/a").await;
        assert_admin_only(&app, "POST /%78/a").await;
    }
}

#[actix_web::test]
async fn a_write_under_it_passes_the_global_guards_first_and_is_not_withheld() {
    let guards = guards().global(Named("global"));
    let app = serve(guards, foreign(Require::authenticated())).await;
    for line in ["POST /x/a", "GET /x/a"] {
        let member = send(&app, by("member", line)).await;
        member.assert_allowed();
        assert_eq!(member.trail, ["global", "handler"]);
        let denied = send(&app, denying("global", by("member", line))).await;
        denied.assert_refused(FORBIDDEN);
        assert_eq!(denied.trail, ["global"]);
        send(&app, request(line)).await.assert_refused(UNAUTHORIZED);
    }
}

#[get("/open")]
#[public]
async fn open() -> &'static str {
    handled()
}

#[post("/own")]
#[require_permissions("own")]
async fn own() -> &'static str {
    handled()
}

#[actix_web::test]
async fn nothing_inside_or_around_it_opts_out() {
    let scope = web::scope("/x").wrap(Require::roles([Role::Admin]));
    let guards = guards().global(AuthGuard).public_path("/x");
    let app = serve(guards, scope.service(open)).await;
    assert_admin_only(&app, "GET /x/open").await;
}

#[actix_web::test]
async fn it_adds_up_with_another_and_with_a_handlers_rules() {
    let inner = web::scope("/inner").wrap(Require::roles(["b"]));
    let outer = web::scope("/outer").wrap(Require::roles(["a"]));
    let app = serve(
        guards().global(nestguard::RolesGuard),
        outer.service(inner.service(own)),
    )
    .await;
    let line = "POST /outer/inner/own";
    send(&app, by("a,b,own", line)).await.assert_allowed();
    for user in ["b,own", "a,own", "a,b"] {
        send(&app, by(user, line)).await.assert_refused(FORBIDDEN);
    }
}

#[actix_web::test]
async fn the_global_guards_run_once_under_two_and_not_on_a_public_path() {
    let nested = || {
        let outer = web::scope("/outer").wrap(Require::authenticated());
        outer.service(foreign(Require::authenticated()))
    };
    let guards = || guards().global(Named("global"));
    for (guards, trail) in [
        (guards(), "global handler"),
        (guards().public_path("/outer"), "handler"),
    ] {
        let app = serve(guards, nested()).await;
        let reply = send(&app, by("member", "POST /outer/x/a")).await;
        assert_eq!(reply.trail.join(" "), trail);
    }
}

#[actix_web::test]
async fn a_read_of_an_enrolled_handler_under_it_meets_the_global_guards_once() {
    let scope = web::scope("/x").wrap(Require::authenticated());
    let app = serve(guards().global(Named("global")), scope.service(open)).await;
    let reply = send(&app, by("member", "GET /x/open")).await;
    assert_eq!(reply.trail, ["global", "handler"]);
}

#[actix_web::test]
async fn a_plain_read_under_it_that_looks_enrolled_still_passes_the_global_guards() {
    let resource = web::resource("/x").name("open").to(async || handled());
    let guards = guards().global(Named("global"));
    let app = serve(guards, resource.wrap(Require::authenticated())).await;
    let denied = send(&app, denying("global", by("member", "GET /x"))).await;
    assert_eq!(denied.body, FORBIDDEN);
    let denied = send(&app, denying("global", by("member", "POST /x"))).await;
    denied.assert_refused(FORBIDDEN);
}

#[actix_web::test]
async fn without_guards_further_out_it_is_a_500_that_names_the_fix() {
    let app = App::new()
        .wrap(guards().build().unwrap())
        .wrap(Require::authenticated());
    let app = init_service(app.service(open)).await;
    let reply = send(&app, by("admin", "GET /open")).await;
    reply.assert_failed("outside any `Require`");
}

#[actix_web::test]
async fn a_misspelt_ability_is_not_an_ordinary_refusal() {
    let app = serve(guards(), foreign(Require::can("flsuh", ()))).await;
    send(&app, by("admin", "GET /x"))
        .await
        .assert_failed("flsuh");
}

#[actix_web::test]
async fn with_an_empty_list_the_app_does_not_start() {
    const NONE: [&str; 0] = [];
    for require in [Require::roles(NONE), Require::permissions(NONE)] {
        take_log();
        let app = App::new().wrap(guards().build().unwrap());
        let factory =
            actix_service::IntoServiceFactory::into_factory(app.service(foreign(require)));
        let started = factory.new_service(actix_web::dev::AppConfig::default());
        assert!(started.await.is_err());
        assert!(take_log().contains("has an empty list; name at least one"));
    }
}
