//! User code that errors, panics or is cancelled.

use crate::fixtures::*;
use crate::script::{Act, Doc, DocPolicy, Ending, Script, Step, play, scripted};

const STEPS: [&str; 8] = [
    "authenticate",
    "global",
    "guard",
    "abilities",
    "policy handler",
    "loader",
    "policy",
    "handler",
];

#[post("/docs/{doc}")]
#[use_guards(Step("guard"))]
#[roles(Role::Admin)]
#[check_policies(Step("policy handler"))]
#[can(DocPolicy::open, _doc)]
async fn edit(_doc: Model<Doc>) -> &'static str {
    handled()
}

#[post("/plain")]
async fn plain_write() -> &'static str {
    handled()
}

#[get("/plain-read")]
async fn plain_read() -> &'static str {
    handled()
}

async fn app() -> impl Site {
    let required = web::scope("/required")
        .wrap(Require::roles([Role::Admin]))
        .route("", web::post().to(async || handled()));
    let guards = scripted(module_path!()).global(Step("global"));
    serve(guards, (edit, plain_write, plain_read, required)).await
}

const FAULTS: [(Act, Ending); 3] = [
    (Act::Fail, Ending::Status(500)),
    (Act::Panic, Ending::Panicked),
    (Act::Hang, Ending::Cancelled),
];

#[actix_web::test]
async fn a_fault_at_any_step_stops_the_request_and_spoils_no_later_one() {
    let app = app().await;
    let line = "POST /docs/1";
    for (index, step) in STEPS.into_iter().enumerate().take(7) {
        for (act, expected) in FAULTS {
            if step == "policy handler" && act != Act::Panic {
                continue;
            }
            let (ending, trail) = play(&app, by("admin", line), &Script::from([(step, act)]));
            assert_eq!(ending, expected, "{step}");
            assert_eq!(trail, STEPS[..=index], "{step} {act:?}");

            // The next requests inherit neither the admin nor the fault.
            let (ending, trail) = play(&app, request(line), &Script::new());
            assert_eq!(ending, Ending::Status(401), "{step} {act:?}");
            assert_eq!(trail, STEPS[..3]);
            let (ending, trail) = play(&app, by("admin", line), &Script::new());
            assert_eq!(ending, Ending::Status(200), "{step} {act:?}");
            assert_eq!(trail, STEPS);
        }
    }
}

#[actix_web::test]
async fn a_fault_in_the_middleware_lets_no_plain_route_answer() {
    let app = app().await;
    for line in ["POST /plain", "POST /required", "GET /plain-read"] {
        for step in ["authenticate", "global"] {
            for (act, expected) in FAULTS {
                let (ending, trail) = play(&app, by("admin", line), &Script::from([(step, act)]));
                assert_eq!(ending, expected, "{line} {step}");
                // Only a plain read runs before its checks.
                let handler_ran = trail.iter().any(|it| it == "handler");
                assert_eq!(handler_ran, line.starts_with("GET"), "{line} {step}");

                let refusing = Script::from([("global", Act::No)]);
                let (ending, _) = play(&app, by("admin", line), &refusing);
                assert_eq!(ending, Ending::Status(403), "{line} {step}");
                let (ending, _) = play(&app, by("admin", line), &Script::new());
                assert_eq!(ending, Ending::Status(200), "{line} {step}");
            }
        }
    }
}

struct Answers(fn() -> Rejection);

impl CanActivate for Answers {
    async fn can_activate(&self, _: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Err(self.0())
    }
}

#[get("/open")]
#[public]
async fn open() -> &'static str {
    handled()
}

#[actix_web::test]
async fn the_cause_of_a_failure_is_logged_with_its_route_and_never_sent() {
    let failing =
        Answers(|| Rejection::internal("db.internal is down").with_message("db.internal"));
    let app = serve(scripted(module_path!()).global(failing), open).await;
    let reply = send(&app, request("GET /open")).await;
    reply.assert_failed("db.internal is down");
    reply.assert_failed("GET /open (guards::faults::open), `guard: Answers`");
}

#[actix_web::test]
async fn a_refusal_cannot_have_the_status_of_a_success() {
    for mistaken in [
        Answers(|| Rejection::new(200)),
        Answers(|| Rejection::http(302, "elsewhere")),
        Answers(|| Rejection::new(600)),
    ] {
        let app = serve(scripted(module_path!()).global(mistaken), open).await;
        let reply = send(&app, request("GET /open")).await;
        reply.assert_failed("use one from 400 to 599");
    }
}

#[derive(Principal)]
struct Stranger;

struct BlocksStrangers;

impl CanActivate for BlocksStrangers {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Ok(ctx.user::<Stranger>().is_none())
    }
}

#[actix_web::test]
async fn a_guard_that_asks_for_the_wrong_user_type_does_not_see_a_guest() {
    let app = serve(scripted(module_path!()).global(BlocksStrangers), open).await;
    let reply = send(&app, by("member", "GET /open")).await;
    reply.assert_failed("is not a `Stranger`");
}
