//! Each route decision says who made it and why: to `tracing` and the hook, never to the client.

use std::sync::mpsc::{Receiver, channel};

use nestguard::{Decider, Explanation, GuardsBuilder, RolesGuard};
use tracing::subscriber::{NoSubscriber, set_default};

use crate::fixtures::*;

struct ApiKey(#[expect(dead_code)] &'static str);

impl CanActivate for ApiKey {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Named("key").can_activate(ctx).await
    }
}

#[post("/cats/{token}")]
#[use_guards(ApiKey("s3cret"))]
#[roles(Role::Member)]
#[require_permissions("a", any("b", "c"))]
#[check_policies(|ability| ability.can(Action::Delete, All))]
async fn create() -> &'static str {
    handled()
}

const LINE: &str = "POST /cats/1";
const QUESTION: &str = "POST /cats/{token} (guards::explain::create)";

fn audited(guards: GuardsBuilder) -> (GuardsBuilder, Receiver<Explanation>) {
    let (sender, decisions) = channel();
    let guards = guards.on_decision(move |it| sender.send(it.clone()).unwrap());
    (guards, decisions)
}

/// The one decision about a route. The ability's own are left out.
#[track_caller]
fn of_route(decisions: &Receiver<Explanation>) -> Explanation {
    let all = decisions.try_iter();
    let mut all: Vec<_> = all.filter(|it| it.decider() != Decider::Ability).collect();
    assert_eq!(all.len(), 1, "{all:#?}");
    all.remove(0)
}

#[actix_web::test]
async fn a_refusal_names_the_check_that_made_it_but_not_to_the_client() {
    let (guards, decisions) = audited(signing_in(module_path!()));
    let app = serve(guards, create).await;
    let policy = "policy handler: |ability|ability.can(Action::Delete, All)";
    let permissions = "permissions: needs all of [a, one of [b, c]]";
    for (user, denied, decider, reason) in [
        ("admin", "key", Decider::Guard, "guard: ApiKey"),
        ("other", "", Decider::Roles, "roles: needs one of [member]"),
        ("member", "", Decider::Permissions, permissions),
        ("member,a,b", "", Decider::PolicyHandler, policy),
    ] {
        let reply = send(&app, denying(denied, by(user, LINE))).await;
        reply.assert_refused(FORBIDDEN);
        assert_eq!(reply.headers.len(), 1, "{reply:#?}");

        let told = of_route(&decisions);
        assert_eq!((told.decider(), told.reason()), (decider, reason));
        assert_eq!((told.user(), told.question()), (Some(user), QUESTION));
        assert!(!told.is_allowed());
    }
}

#[actix_web::test]
async fn the_hook_hears_of_admissions_guests_and_failures() {
    let (guards, decisions) = audited(signing_in(module_path!()).global(RolesGuard));
    let app = serve(guards, create).await;
    for (request, decider, words) in [
        (
            by("admin,a,b", LINE),
            Decider::Route,
            "passed [guard: RolesGuard",
        ),
        (request(LINE), Decider::Roles, "[member]; not signed in"),
        (by("expired", LINE), Decider::Authentication, "not accepted"),
        (by("outage", LINE), Decider::Authentication, "store is down"),
    ] {
        let reply = send(&app, request).await;
        let told = of_route(&decisions);
        assert_eq!(told.is_allowed(), reply.handler_ran());
        assert_eq!(told.decider(), decider);
        assert!(told.reason().contains(words), "{told}");
    }
}

#[actix_web::test]
async fn the_hook_hears_of_plain_routes_and_of_require() {
    let (guards, decisions) = audited(signing_in(module_path!()).global(AuthGuard));
    let required = web::resource("/required").wrap(Require::roles(["admin"]));
    let plain = web::resource("/plain").to(async || "plain");
    let app = serve(guards, (plain, required)).await;
    for (line, allowed, words) in [
        ("GET /plain", true, "passed [guard: AuthGuard]"),
        ("POST /plain", false, "withheld"),
        ("POST /required", false, "roles: needs one of [admin]"),
    ] {
        send(&app, by("member", line)).await;
        let told = of_route(&decisions);
        let place = if line.ends_with("required") {
            "Require"
        } else {
            "plain route"
        };
        assert_eq!(told.question(), format!("{line} ({place})"));
        assert_eq!(told.is_allowed(), allowed);
        assert!(told.reason().contains(words), "{told}");
    }
}

#[actix_web::test]
async fn a_refusal_is_one_structured_event() {
    let app = serve(signing_in(module_path!()), create).await;
    let log = send(&app, by("other", LINE)).await.log;
    let expected = format!(
        "INFO nestguard: refused user=\"other\" question={QUESTION:?} decider=Roles \
         reason=\"roles: needs one of [member]\"\n"
    );
    assert!(
        log.ends_with(&expected) && log.lines().count() == 1,
        "{log}"
    );
    assert_eq!(send(&app, by("admin,a,b", LINE)).await.log, "");
}

#[actix_web::test]
async fn no_token_is_logged_from_a_header_a_path_a_query_or_a_guard() {
    let (guards, decisions) = audited(signing_in(module_path!()).global(AuthGuard));
    let routes = (
        create,
        web::resource("/plain/{token}").to(async || "plain"),
        web::scope("/required").wrap(Require::roles(["admin"])),
    );
    let app = serve(guards, routes).await;
    for path in ["/cats", "/c%61ts", "/plain", "/required"] {
        for user in ["expired", "outage", "member"] {
            let request = by(user, &format!("POST {path}/s3cret?token=s3cret"))
                .insert_header(("authorization", "Bearer s3cret"))
                .insert_header(("cookie", "id=s3cret"));
            let log = send(&app, denying("key", request)).await.log;
            let told = format!("{:?}", of_route(&decisions));
            assert!(log.contains("refused"), "{log}");
            assert!(!(log + &told).contains("s3cret"), "{path} {user}");
        }
    }
}

/// Every explanation asks for the user's id, so the trail shows whether one was built.
struct Counted(bool);

impl Principal for Counted {
    fn has_role(&self, _: &str) -> bool {
        self.0
    }

    fn has_permission(&self, _: &str) -> bool {
        true
    }

    fn audit_id(&self) -> Option<String> {
        ran("explained");
        None
    }
}

#[actix_web::test]
async fn nothing_is_explained_when_nobody_listens() {
    let explanations = async |admitted: bool, hooked: bool| {
        let mut guards = Guards::builder()
            .discover_in("nowhere")
            .authenticate(async move |_: &HttpRequest| Ok(Some(Counted(admitted))));
        if hooked {
            guards = guards.on_decision(|_| {});
        }
        let resource = web::resource("/").wrap(Require::roles(["admin"]));
        let app = serve(guards, resource.to(async || "in")).await;
        let reply = send(&app, request("GET /")).await;
        assert_eq!(reply.status == 200, admitted);
        reply.trail.len()
    };
    // The log takes refusals, and leaves out admissions.
    assert_eq!(explanations(false, false).await, 1);
    assert_eq!(explanations(false, true).await, 1);
    assert_eq!(explanations(true, false).await, 0);

    let _silence = set_default(NoSubscriber::new());
    assert_eq!(explanations(false, false).await, 0);
    assert_eq!(explanations(true, true).await, 1);
}
