//! `any_of` and `inject`.

use nestguard::RolesGuard;

use crate::fixtures::*;

struct Refuses(u16);

impl CanActivate for Refuses {
    async fn can_activate(&self, _: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Err(match self.0 {
            500 => Rejection::internal("the key store is down"),
            status => Rejection::new(status),
        })
    }
}

macro_rules! handlers {
    ($($name:ident $path:literal: $(#[$attribute:meta])*;)*) => {$(
        #[get($path)]
        $(#[$attribute])*
        async fn $name() -> &'static str { handled() }
    )*};
}

handlers! {
    either "/either": #[use_guards(any_of(Named("a"), Named("b"), Named("c")), Named("last"))];
    worded "/worded": #[use_guards(any_of(Named("a"), Refuses(401), Refuses(418), Named("b")))];
    failing "/failing": #[use_guards(any_of(Named("a"), Refuses(500), Named("b")))];
    stand_in "/stand-in": #[use_guards(any_of(RolesGuard, Named("a")))] #[roles(Role::Admin)];
    signed_in_or "/signed-in-or": #[use_guards(any_of(AuthGuard, Named("a")))];
    injected "/injected": #[use_guards(inject(Named))];
    injected_or "/injected-or": #[use_guards(any_of(inject(Named), Named("a")))];
    injected_policy "/injected-policy": #[check_policies(inject(May))];
}

#[actix_web::test]
async fn any_of_stops_at_the_first_guard_that_passes() {
    let app = serve(signing_in(module_path!()), either).await;
    for (denied, trail, status) in [
        ("", "a last handler", 200),
        ("a", "a b last handler", 200),
        ("a,b", "a b c last handler", 200),
        ("a,b,c", "a b c", 403),
        ("last", "a last", 403),
    ] {
        let reply = send(&app, denying(denied, request("GET /either"))).await;
        assert_eq!((&*reply.trail.join(" "), reply.status), (trail, status));
    }
}

#[actix_web::test]
async fn the_auth_guard_is_one_choice_among_others() {
    let app = serve(signing_in(module_path!()), signed_in_or).await;
    let line = "GET /signed-in-or";
    send(&app, denying("a", by("member", line)))
        .await
        .assert_allowed();
    send(&app, request(line)).await.assert_allowed();
    let neither = send(&app, denying("a", request(line))).await;
    neither.assert_refused(UNAUTHORIZED);
}

#[actix_web::test]
async fn any_of_answers_with_the_first_rejection_when_all_refuse() {
    let app = serve(signing_in(module_path!()), worded).await;
    let passed = send(&app, denying("a", request("GET /worded"))).await;
    passed.assert_allowed();
    let refused = send(&app, denying("a,b", request("GET /worded"))).await;
    refused.assert_refused(UNAUTHORIZED);
}

#[actix_web::test]
async fn any_of_does_not_hide_a_failure() {
    let app = serve(signing_in(module_path!()), (failing, injected_or)).await;
    let reply = send(&app, denying("a", request("GET /failing"))).await;
    reply.assert_failed("the key store is down");
    assert_eq!(reply.trail, ["a"]);
    let reply = send(&app, request("GET /injected-or")).await;
    reply.assert_failed("the app data has no `Named`");
}

#[actix_web::test]
async fn any_of_cannot_stand_in_for_a_rule() {
    let app = serve(signing_in(module_path!()), stand_in).await;
    assert_admin_only(&app, "GET /stand-in").await;
}

struct May(Action);

impl PolicyHandler for May {
    fn handle(&self, ability: &Ability) -> bool {
        ability.can(self.0, All)
    }
}

#[actix_web::test]
async fn inject_takes_app_data_wrapped_or_not_but_never_picks_between_them() {
    let inner = web::scope("/inner").app_data(Named("inner"));
    let outer = (web::scope("/outer").app_data(web::Data::new(Named("outer"))))
        .app_data(web::Data::new(May(Action::Delete)))
        .service((injected, injected_policy, inner.service(injected)));
    let bare = web::scope("/bare").app_data(Named("bare"));
    let app = serve(signing_in(module_path!()), (outer, bare.service(injected))).await;
    for name in ["outer", "bare"] {
        let line = format!("GET /{name}/injected");
        assert_eq!(send(&app, request(&line)).await.trail, [name, "handler"]);
        let denied = send(&app, denying(name, request(&line))).await;
        denied.assert_refused(FORBIDDEN);
    }
    assert_admin_only(&app, "GET /outer/injected-policy").await;

    // Neither may win: the one that lost could be the stricter.
    let ambiguous = send(&app, request("GET /outer/inner/injected")).await;
    ambiguous.assert_failed("both as `Named` and as `web::Data<Named>`");
}

#[actix_web::test]
async fn a_missing_injected_value_is_a_500_that_names_the_fix() {
    let app = serve(signing_in(module_path!()), (injected, injected_policy)).await;
    for (line, name) in [("GET /injected", "Named"), ("GET /injected-policy", "May")] {
        let reply = send(&app, by("admin", line)).await;
        reply.assert_failed(&format!("has no `{name}`; add `.app_data("));
    }
}
