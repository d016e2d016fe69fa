//! A check that keeps a clone of the request, which actix's router cannot work with.

use std::cell::RefCell;

use crate::fixtures::*;

thread_local!(static KEPT: RefCell<Vec<HttpRequest>> = RefCell::default());

fn keep(request: &HttpRequest) {
    if header(request, "x-keep").is_some() {
        KEPT.with_borrow_mut(|kept| kept.push(request.clone()));
    }
}

struct Keeps;

impl CanActivate for Keeps {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        keep(ctx.request());
        Ok(true)
    }
}

#[post("/write")]
async fn named_write() -> &'static str {
    handled()
}

async fn keeping(app: &impl Site, line: &str) -> Reply {
    let reply = send(app, by("member", line).insert_header(("x-keep", "1"))).await;
    KEPT.take();
    reply
}

#[actix_web::test]
async fn a_clone_that_is_kept_before_routing_is_a_500_that_names_the_cause() {
    let guards = || signing_in(module_path!());
    let authenticator = async |request: &HttpRequest| {
        keep(request);
        identify(request).await
    };
    let by_authenticator = Guards::builder().discover_in(module_path!());
    for (guards, line) in [
        (guards().global(Keeps), "POST /write"),
        (guards().global(Keeps), "POST /required/write"),
        (guards().before_routing(Keeps), "POST /write"),
        (
            by_authenticator.authenticate(authenticator).deny_guests(),
            "POST /write",
        ),
    ] {
        let required = web::scope("/required").wrap(Require::authenticated());
        let app = serve(
            guards,
            (
                named_write,
                required.route("/write", web::post().to(async || handled())),
            ),
        )
        .await;
        keeping(&app, line).await.assert_failed("kept a clone");
        send(&app, by("member", line)).await.assert_allowed();
    }
}

#[actix_web::test]
async fn a_clone_does_no_harm_once_routing_has_ended() {
    let resource = web::resource("/write").wrap(Require::authenticated());
    let guards = signing_in(module_path!()).global(Keeps);
    let app = serve(guards, resource.post(async || handled())).await;
    keeping(&app, "POST /write").await.assert_allowed();
}
