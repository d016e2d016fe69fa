//! Nothing of the handler's starts before its checks have passed.

use std::future::{Ready, ready};
use std::time::Duration;

use actix_web::dev::{Payload, Service};
use actix_web::test::init_service;
use actix_web::{FromRequest, HttpMessage};
use futures_util::StreamExt;

use crate::fixtures::*;

/// It does its work as soon as it is started, without being polled.
struct Eager;

impl FromRequest for Eager {
    type Error = actix_web::Error;
    type Future = Ready<Result<Self, Self::Error>>;

    fn from_request(_: &HttpRequest, _: &mut Payload) -> Self::Future {
        ran("extractor");
        ready(Ok(Self))
    }
}

#[post("/cats")]
#[roles(Role::Admin)]
async fn create(_: Eager, _: web::Json<u32>) -> &'static str {
    handled()
}

async fn slowly(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    tokio::time::sleep(Duration::from_millis(20)).await;
    ran("authenticated");
    identify(request).await
}

#[actix_web::test]
async fn a_refused_body_is_never_read_and_no_extractor_runs() {
    let guards = Guards::builder().discover_in(module_path!());
    let app = App::new()
        .wrap(
            guards
                .authenticate(slowly)
                .abilities(abilities_for)
                .build()
                .unwrap(),
        )
        .wrap_fn(|mut request, inner| {
            let watched = request.take_payload().inspect(|_| ran("body"));
            request.set_payload(Payload::from(watched.boxed_local()));
            inner.call(request)
        });
    let app = init_service(app.service(create)).await;
    let posting = |user, body| {
        let request = by(user, "POST /cats").set_payload(body);
        request.insert_header(("content-type", "application/json"))
    };

    let refused = send(&app, posting("member", "{broken")).await;
    refused.assert_refused(FORBIDDEN);
    assert_eq!(refused.trail, ["authenticated"]);

    let broken = send(&app, posting("admin", "{broken")).await;
    assert_eq!(broken.status, 400);
    assert_eq!(broken.trail, ["authenticated", "extractor", "body"]);

    let sound = send(&app, posting("admin", "7")).await;
    assert_eq!(
        sound.trail,
        ["authenticated", "extractor", "body", "handler"]
    );
}

#[actix_web::test]
async fn broken_json_without_rights_is_403() {
    let app = serve(signing_in(module_path!()), create).await;
    let request = by("member", "POST /cats").insert_header(("content-type", "application/json"));
    let reply = send(&app, request.set_payload("{broken")).await;
    reply.assert_refused(FORBIDDEN);
    assert!(reply.trail.is_empty(), "{reply:#?}");
}

#[derive(Principal)]
struct Stranger;

#[get("/stranger")]
#[public]
async fn stranger(_: CurrentUser<Stranger>) -> &'static str {
    handled()
}

#[get("/maybe-stranger")]
#[public]
async fn maybe_stranger(_: Option<CurrentUser<Stranger>>) -> &'static str {
    handled()
}

#[actix_web::test]
async fn the_wrong_user_type_is_a_failure_even_in_an_option() {
    let app = serve(signing_in(module_path!()), (stranger, maybe_stranger)).await;
    for line in ["GET /stranger", "GET /maybe-stranger"] {
        let reply = send(&app, by("member", line)).await;
        reply.assert_failed("ask for the type that the authenticator returns");
    }
}

#[get("/careless")]
#[public]
async fn careless(request: HttpRequest) -> &'static str {
    let user = CurrentUser::<Stranger>::extract(&request).await;
    user.map_or("for guests", |_| "for strangers")
}

#[actix_web::test]
async fn a_failure_that_the_handler_swallows_still_replaces_its_response() {
    let app = serve(signing_in(module_path!()), careless).await;
    let reply = send(&app, by("member", "GET /careless")).await;
    reply.assert_failed("ask for the type that the authenticator returns");
}

#[get("/ability")]
#[check_policies(|ability| ability.can(Action::Read, All))]
async fn ability(ability: CurrentAbility, _: CurrentAbility) -> String {
    format!("{} {}", handled(), ability.can(Action::Delete, All))
}

#[actix_web::test]
async fn the_rules_and_the_handler_share_one_ability() {
    let guards = Guards::builder().discover_in(module_path!());
    let guards = guards.authenticate(identify).abilities(|user: &User| {
        ran("abilities");
        abilities_for(user)
    });
    let app = serve(guards, ability).await;
    for (user, body) in [("admin", "handled true"), ("member", "handled false")] {
        let reply = send(&app, by(user, "GET /ability")).await;
        assert_eq!(reply.body, body);
        assert_eq!(reply.trail, ["abilities", "handler"]);
    }
}

#[get("/reading")]
#[public]
#[check_policies(|it| it.can(Action::Read, All))]
async fn reading() -> &'static str {
    handled()
}

#[actix_web::test]
async fn a_guest_has_an_ability_only_if_the_factory_takes_guests() {
    let app = serve(signing_in(module_path!()), reading).await;
    let reply = send(&app, request("GET /reading")).await;
    reply.assert_refused(UNAUTHORIZED);

    let everybody = |_: Option<&User>| abilities_for(&User::named("member"));
    let guards = Guards::builder().discover_in(module_path!());
    let app = serve(guards.authenticate(identify).abilities(everybody), reading).await;
    send(&app, request("GET /reading")).await.assert_allowed();
}
