//! A set-up mistake shows at start-up, or else as a 500. It never lets a request in.

use actix_web::test::init_service;
use nestguard::GuardsBuilder;

use crate::fixtures::*;

#[get("/admin")]
#[roles(Role::Admin)]
async fn admin() -> &'static str {
    handled()
}

#[get("/open")]
#[public]
async fn open() -> &'static str {
    handled()
}

#[get("/articles")]
#[check_policies(|ability| ability.cannot(Action::Delete, All))]
async fn articles() -> &'static str {
    handled()
}

#[track_caller]
fn assert_problems(guards: GuardsBuilder, expected: &[&str]) {
    let error = guards.build().unwrap_err();
    assert_eq!(error.problems().len(), expected.len(), "{error}");
    for words in expected {
        assert!(error.problems().any(|it| it.contains(words)), "{error}");
    }
}

#[actix_web::test]
async fn a_handler_with_no_guards_installed_is_a_500_that_names_the_fix() {
    let app = init_service(App::new().service((admin, open))).await;
    for name in ["admin", "open"] {
        let reply = send(&app, by("admin", &format!("GET /{name}"))).await;
        reply.assert_failed("add `.wrap(guards.clone())`");
        reply.assert_failed(&format!("guards::set_up::{name}"));
    }
}

#[actix_web::test]
async fn guards_on_a_scope_do_not_reach_a_handler_outside_it() {
    let guards = signing_in(module_path!()).build().unwrap();
    let scope = web::scope("/in").wrap(guards).service(admin);
    let app = init_service(App::new().service((scope, admin))).await;
    assert_admin_only(&app, "GET /in/admin").await;
    let outside = send(&app, by("admin", "GET /admin")).await;
    outside.assert_failed("not installed");
}

#[actix_web::test]
async fn the_same_guards_may_wrap_twice_but_two_different_ones_may_not() {
    let build = || signing_in(module_path!()).global(Named("global")).build();
    let (guards, other) = (build().unwrap(), build().unwrap());
    let app = App::new()
        .service(web::scope("/same").wrap(guards.clone()).service(admin))
        .service(web::scope("/other").wrap(other).service(admin));
    let app = init_service(app.wrap(guards)).await;
    let same = send(&app, by("admin", "GET /same/admin")).await;
    assert_eq!(same.trail, ["global", "handler"]);
    let other = send(&app, by("admin", "GET /other/admin")).await;
    other.assert_failed("two different `Guards`");
}

#[test]
fn build_names_each_handler_that_could_never_pass() {
    let bare = || Guards::builder().discover_in(module_path!());
    let place = format!("guards::set_up::admin ({}:10), `roles:", file!());
    assert_problems(bare(), &[&place, "set_up::articles"]);
    assert_problems(bare().authenticate(identify), &["add `.abilities(..)`"]);
}

#[test]
fn build_refuses_an_auth_guard_with_no_authenticator() {
    let guards = Guards::builder().discover_in("nowhere").global(AuthGuard);
    assert_problems(guards, &["add `.authenticate(..)`"]);
}

#[test]
fn build_reports_every_mistake_at_once() {
    let guards = signing_in(module_path!())
        .authenticate(identify)
        .on_refusal(|_, _| None)
        .on_refusal(|_, _| None)
        .challenge("Bearer\r\nset-cookie: a=b")
        .public_path("")
        .public_path("assets")
        .public_path("/assets/*")
        .public_path("/users/{id}");
    let expected = [
        "`.authenticate(..)` is called twice",
        "`.on_refusal(..)` is called twice",
        "is not a header value",
        r#"("")` is not a prefix"#,
        r#"("assets")` is not a prefix"#,
        r#"("/assets/*")` is not a prefix"#,
        r#"("/users/{id}")` is not a prefix"#,
    ];
    assert_problems(guards, &expected);
}

#[actix_web::test]
async fn a_mistake_that_build_was_not_shown_is_a_500() {
    let blind = || Guards::builder().discover_in("nowhere");
    let app = serve(blind(), admin).await;
    let reply = send(&app, by("admin", "GET /admin")).await;
    reply.assert_failed("add `.authenticate(..)`");

    let app = serve(blind().authenticate(identify), articles).await;
    let reply = send(&app, by("admin", "GET /articles")).await;
    reply.assert_failed(".abilities(..)");
}
