//! A worker reuses what it knows about a request. Nothing in it may reach a later one.

use std::cell::RefCell;

use actix_web::FromRequest;

use crate::fixtures::*;

// Requests that outlive their responses, as in a task or a stream.
thread_local!(static KEPT: RefCell<Vec<HttpRequest>> = RefCell::default());

#[get("/keep/{id}")]
#[public]
async fn keep(request: HttpRequest) -> &'static str {
    KEPT.with_borrow_mut(|kept| kept.push(request));
    handled()
}

fn kept() -> HttpRequest {
    KEPT.with_borrow_mut(Vec::pop).unwrap()
}

async fn name_in(request: &HttpRequest) -> String {
    let user = CurrentUser::<User>::extract(request).await;
    user.map_or_else(|_| "guest".to_owned(), |user| user.name.clone())
}

#[get("/greeting")]
#[public]
async fn greeting(request: HttpRequest) -> String {
    name_in(&request).await
}

#[get("/both")]
#[public]
async fn both(request: HttpRequest) -> String {
    format!("{} {}", name_in(&kept()).await, name_in(&request).await)
}

#[actix_web::test]
async fn a_request_that_outlives_its_response_never_swaps_users_with_a_later_one() {
    let app = serve(signing_in(module_path!()), (keep, both, greeting)).await;

    send(&app, by("admin", "GET /keep/1"))
        .await
        .assert_allowed();
    let during = send(&app, by("member", "GET /both")).await;
    assert_eq!(during.body, "admin member");

    send(&app, by("admin", "GET /keep/1"))
        .await
        .assert_allowed();
    assert_eq!(name_in(&kept()).await, "admin");
    assert_eq!(send(&app, request("GET /greeting")).await.body, "guest");
}

struct Note {
    id: u32,
}

impl LoadModel for Note {
    type Key = u32;
    const PARAM: Option<&'static str> = Some("id");

    async fn load(id: u32, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        Ok(Some(Self { id }))
    }
}

/// Loads a record that no argument of the handler asks for.
struct FirstNote;

impl CanActivate for FirstNote {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Ok(ctx.model::<Note>("id").await?.id == 1)
    }
}

#[get("/notes/{id}")]
#[use_guards(FirstNote)]
async fn note() -> &'static str {
    handled()
}

#[actix_web::test]
async fn one_requests_record_never_decides_the_next() {
    let app = serve(signing_in(module_path!()), (keep, note)).await;
    let second = || by("member", "GET /notes/2");

    send(&app, by("member", "GET /notes/1"))
        .await
        .assert_allowed();
    send(&app, second()).await.assert_refused(FORBIDDEN);

    send(&app, by("member", "GET /keep/1"))
        .await
        .assert_allowed();
    assert_eq!(Model::<Note>::extract(&kept()).await.unwrap().id, 1);
    send(&app, second()).await.assert_refused(FORBIDDEN);
}

#[derive(Principal)]
struct Stranger;

#[actix_web::test]
async fn a_late_failure_does_not_spoil_the_next_request() {
    let app = serve(signing_in(module_path!()), (keep, greeting)).await;
    send(&app, by("admin", "GET /keep/1"))
        .await
        .assert_allowed();
    assert!(CurrentUser::<Stranger>::extract(&kept()).await.is_err());
    assert_eq!(
        send(&app, by("member", "GET /greeting")).await.body,
        "member"
    );
}

/// Leaves its name on the trail when it is dropped.
#[derive(Principal)]
struct Watched(&'static str);

impl Drop for Watched {
    fn drop(&mut self) {
        ran(self.0);
    }
}

impl LoadModel for Watched {
    type Key = u32;

    async fn load(_: u32, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        Ok(Some(Self("record")))
    }
}

#[get("/watched/{record}")]
#[guarded]
async fn watched(_record: Model<Watched>) -> &'static str {
    handled()
}

#[actix_web::test]
async fn the_user_and_the_records_are_dropped_with_their_request() {
    let identify = async |_: &HttpRequest| Ok(Some(Watched("user")));
    let guards = Guards::builder().discover_in(module_path!());
    let app = serve(guards.authenticate(identify), watched).await;
    let reply = send(&app, request("GET /watched/1")).await;
    assert_eq!(reply.trail, ["handler", "user", "record"]);
}

#[get("/keep-guarded")]
#[guarded]
async fn keep_guarded(request: HttpRequest) -> &'static str {
    KEPT.with_borrow_mut(|kept| kept.push(request));
    handled()
}

#[actix_web::test]
async fn requests_that_are_kept_together_each_have_their_own_user() {
    let app = serve(signing_in(module_path!()), (keep_guarded, greeting)).await;
    for user in ["admin", "member"] {
        send(&app, by(user, "GET /keep-guarded"))
            .await
            .assert_allowed();
    }
    for (old, name) in KEPT.take().iter().zip(["admin", "member"]) {
        assert_eq!(name_in(old).await, name);
        assert_eq!(send(&app, request("GET /greeting")).await.body, "guest");
    }
}
