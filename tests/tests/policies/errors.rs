//! An error or a mistake is never a yes, and never an ordinary no.

use std::io;

use actix_web::{get, web};
use nestguard::GuardsBuilder;
use nestguard::prelude::*;
use nestguard_tests::{ran, take_trail};

use crate::blog::*;
use crate::harness::*;

fn outage<T>() -> io::Result<T> {
    Err(io::Error::other("the database is down"))
}

struct Report;

#[derive(Default)]
struct ReportPolicy;

#[policy(Report)]
impl ReportPolicy {
    fn before(&self, _: &User, ability: &str) -> io::Result<Option<bool>> {
        if ability == "filtered" {
            outage()
        } else {
            Ok(None)
        }
    }

    fn filtered(&self, _: &User) -> bool {
        true
    }

    async fn export(&self, _: &User) -> Result<bool, Rejection> {
        Ok(outage()?)
    }
}

#[get("/policy")]
#[can(ReportPolicy::export)]
async fn by_policy() -> String {
    handled("")
}

#[get("/filter")]
#[can(ReportPolicy::filtered)]
async fn by_filter() -> String {
    handled("")
}

#[get("/ability")]
#[can("archive", Post)]
async fn by_ability() -> String {
    handled("")
}

#[get("/loader/{post}")]
#[can("view", post)]
async fn by_loader(post: Model<Post>) -> String {
    handled(post.id)
}

#[get("/handler/{ability}/{post}")]
#[guarded]
async fn in_handler(
    path: web::Path<(String, i64)>,
    post: Model<Post>,
    gate: Gate,
) -> Result<String, Rejection> {
    match path.0.as_str() {
        "export" => gate.authorize("export", type_of::<Report>()).await?,
        "wrapped" => gate.authorize("update", &post).await?,
        name => gate.authorize(name, (&*post, &7)).await?,
    };
    Ok(handled(""))
}

fn routes(config: &mut web::ServiceConfig) {
    config.service((by_policy, by_filter, by_ability, by_loader, in_handler));
    let misspelt = web::resource("/require").wrap(Require::can("edit-setings", ()));
    config.service(misspelt.to(async || handled("")));
}

fn broken() -> GuardsBuilder {
    guards(module_path!()).abilities(|_: &User| outage::<Ability>())
}

fn lenient(builder: GuardsBuilder) -> GuardsBuilder {
    builder.after(|_: Option<&User>, _: &str, _: &Option<Decision>| {
        ran("after");
        true
    })
}

#[actix_web::test]
async fn an_error_is_a_logged_500_that_no_after_hook_turns_into_a_yes() {
    let app = serve(lenient(broken()), routes).await;
    for path in [
        "/policy",
        "/filter",
        "/ability",
        "/loader/500",
        "/handler/export/1",
    ] {
        let reply = app.ask("ann", &format!("GET {path}")).await;
        reply.assert_failed("the database is down");
        assert!(!reply.trail.contains(&"after".into()), "{reply:#?}");
    }
}

#[tokio::test]
async fn an_error_in_a_hook_ends_the_question() {
    let before = builder().before(|_: &User, _: &str| outage::<Option<bool>>());
    let after = builder().after(|_: &User, _: &str, _: &Option<Decision>| outage::<bool>());
    for builder in [before, after] {
        let gate = gate_for("ann", lenient(builder));
        assert!(gate.allows("update", &ANNS).await.unwrap_err().is_failure());
        assert!(take_trail().is_empty());
    }
}

/// The ways of asking that would read a plain "no" as `true`, or go on to another ability.
async fn errors_of(gate: &Gate, name: &str) -> [Refusal; 7] {
    [
        gate.allows(name, ()).await.unwrap_err(),
        gate.denies(name, ()).await.unwrap_err(),
        gate.none([name], ()).await.unwrap_err(),
        gate.any([name, "yes"], ()).await.unwrap_err(),
        gate.check(["yes", name], ()).await.unwrap_err(),
        gate.answers(["yes", name], ()).await.unwrap_err(),
        user("bob").cannot(gate, name, ()).await.unwrap_err(),
    ]
}

#[tokio::test]
async fn no_way_of_asking_makes_a_boolean_of_an_error() {
    let builder = builder()
        .define("yes", |_: &User| true)
        .define("broken", |_: &User| outage::<bool>())
        .define("unavailable", |_: &User| {
            Err::<bool, _>(Rejection::new(503))
        });
    let gate = gate_for("ann", builder);
    for name in ["broken", "misspelt"] {
        assert!(errors_of(&gate, name).await.iter().all(Refusal::is_failure));
    }
    for refusal in errors_of(&gate, "unavailable").await {
        assert_eq!(refusal.status(), Some(503));
    }
    assert!(
        gate.deny_if(outage::<bool>(), None)
            .unwrap_err()
            .is_failure()
    );
    assert!(
        gate.allow_if(|_: &User| outage::<bool>(), None)
            .unwrap_err()
            .is_failure()
    );
}

#[actix_web::test]
async fn a_name_that_nothing_could_answer_is_a_logged_500() {
    let app = serve(broken(), routes).await;
    for who in ["ann", GUEST] {
        let reply = app.ask(who, "GET /require").await;
        reply.assert_failed("nothing can answer `edit-setings`");
    }
}

#[actix_web::test]
async fn arguments_of_the_wrong_type_are_a_logged_500_even_for_a_superuser() {
    let builder = broken().before(|_: &User, _: &str| Some(true));
    let app = serve(lenient(builder), routes).await;
    let reply = app.ask("admin", "GET /handler/update/1").await;
    reply.assert_failed("takes [Post] after the user, but was asked with [Post, i32]");
}

#[actix_web::test]
async fn a_question_that_misses_its_policy_does_not_reach_the_ability() {
    let app = serve(guards(module_path!()).abilities(everything), routes).await;
    let reply = app.ask("bob", "GET /handler/wrapped/1").await;
    assert_eq!((reply.status, reply.handler_ran()), (403, false));
    // An ability would ignore the second argument.
    let reply = app.ask("bob", "GET /handler/archive/1").await;
    reply.assert_failed("nothing can answer `archive Post, i32`");
}

#[tokio::test]
async fn a_user_of_another_type_is_a_failure_and_not_a_guest() {
    #[derive(Principal)]
    struct Robot;

    let gate = builder().build_gate().unwrap().for_user(Robot);
    assert!(gate.allows("view", &ANNS).await.unwrap_err().is_failure());
    assert!(gate.user::<User>().is_err_and(|it| it.is_failure()));
    let inline = gate.allow_if(|user: Option<&User>| user.is_none(), None);
    assert!(inline.unwrap_err().is_failure());
}
