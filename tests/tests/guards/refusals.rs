//! The response to a refusal: its challenge, and the hook that replaces it.

use nestguard::GuardsBuilder;

use crate::fixtures::*;

#[post("/admin")]
#[roles(Role::Admin)]
async fn admin() -> &'static str {
    handled()
}

#[post("/plain-write")]
async fn plain_write() -> &'static str {
    handled()
}

#[get("/own")]
#[public]
async fn own() -> Result<&'static str, Rejection> {
    Err(Rejection::unauthorized())
}

/// Each place from which a guest can be refused.
const PLACES: [&str; 5] = [
    "POST /admin",
    "POST /plain-write",
    "GET /plain-read",
    "POST /required",
    "GET /own",
];

async fn app(guards: GuardsBuilder) -> impl Site {
    let routes = (
        (admin, plain_write, own),
        web::resource("/plain-read").to(async || "plain"),
        web::scope("/required").wrap(Require::authenticated()),
    );
    serve(guards.global(AuthGuard), routes).await
}

struct Keys;

impl Authenticate for Keys {
    type User = User;

    async fn authenticate(&self, request: &HttpRequest) -> Result<Option<User>, Rejection> {
        identify(request).await
    }

    fn challenge(&self) -> Option<&str> {
        Some("ApiKey")
    }
}

#[actix_web::test]
async fn a_401_carries_the_challenge_where_there_is_one() {
    let bare = || Guards::builder().discover_in(module_path!());
    for (guards, challenge) in [
        (bare().authenticate(identify), None),
        (bare().authenticate(Keys), Some("ApiKey")),
        (bare().authenticate(Keys).challenge("Basic"), Some("Basic")),
        (bare().challenge("Basic").authenticate(Keys), Some("Basic")),
    ] {
        let app = app(guards).await;
        for line in PLACES {
            let reply = send(&app, request(line)).await;
            reply.assert_refused(UNAUTHORIZED);
            assert_eq!(reply.header("www-authenticate"), challenge, "{line}");
        }
        let member = send(&app, by("member", "POST /admin")).await;
        member.assert_refused(FORBIDDEN);
        assert_eq!(member.header("www-authenticate"), None);
    }
}

fn to_login(request: &HttpRequest, rejection: &Rejection) -> Option<HttpResponse> {
    ran("hook");
    let login = ("location", format!("/login?next={}", request.path()));
    (rejection.status() == 401).then(|| HttpResponse::SeeOther().insert_header(login).finish())
}

#[actix_web::test]
async fn the_hook_replaces_a_refusal_from_anywhere_once() {
    let app = app(signing_in(module_path!()).on_refusal(to_login)).await;
    for line in PLACES {
        let reply = send(&app, request(line)).await;
        let (_, path) = line.split_once(' ').unwrap();
        assert_eq!(reply.status, 303, "{line}");
        assert_eq!(
            reply.header("location").unwrap(),
            format!("/login?next={path}")
        );
        assert_eq!(reply.trail, ["hook"], "{line}");
    }
}

#[actix_web::test]
async fn the_hook_can_keep_the_json_and_sees_only_refusals() {
    let app = app(signing_in(module_path!()).on_refusal(to_login)).await;
    let member = send(&app, by("member", "POST /admin")).await;
    member.assert_refused(FORBIDDEN);
    assert_eq!(member.trail, ["hook"]);
    assert_eq!(
        send(&app, by("admin", "POST /admin")).await.trail,
        ["handler"]
    );
    assert!(send(&app, request("GET /nowhere")).await.trail.is_empty());
}

#[actix_web::test]
async fn the_hook_cannot_let_a_request_in_and_a_failures_message_stays_generic() {
    let guards = signing_in(module_path!())
        .on_refusal(|_, rejection| Some(HttpResponse::Ok().body(rejection.message().to_owned())));
    let app = app(guards).await;
    let member = send(&app, by("member", "POST /admin")).await;
    assert_eq!(member.body, "Forbidden resource");
    let outage = send(&app, by("outage", "POST /admin")).await;
    assert_eq!(outage.body, "Internal server error");
    assert!(outage.log.contains("the user store is down"));
    assert!(!member.handler_ran() && !outage.handler_ran());
}
