//! Who decided goes to `explain`, the audit hook and the log, and never to the client.

use actix_web::{put, web};
use nestguard::prelude::*;
use nestguard::{Decider, Explanation, GuardsBuilder};
use nestguard_tests::{FORBIDDEN, ran, take_trail};

use crate::blog::*;
use crate::harness::*;

fn everybody_answers() -> GuardsBuilder {
    guards(module_path!())
        .before(|_: &User, ability: &str| (ability == "early").then_some(true))
        .after(|_: &User, ability: &str, _: &Option<Decision>| (ability == "late").then_some(true))
        .define("pin", |_: &User, _: &Post| false)
        .define("broken", |_: &User, _: &Post| {
            Err::<bool, _>("the database is down")
        })
        .abilities(|_: &User| {
            let mut rules = Ability::builder();
            rules.cannot("archive", Post::TYPE).because("Locked");
            rules.build()
        })
}

fn record(it: &Explanation) {
    let (user, decider) = (it.user().unwrap_or("guest"), it.decider());
    ran(format!(
        "{user} {decider:?} {} {}",
        it.is_allowed(),
        it.question()
    ));
}

#[tokio::test]
async fn explain_names_whoever_decided() {
    let gate = gate_for("ann", everybody_answers());
    for (ability, allowed, decider, reason) in [
        ("early", true, Decider::Hook, "before hook 1"),
        ("late", true, Decider::Hook, "after hook 1"),
        (
            "update",
            false,
            Decider::Policy,
            "PostPolicy::update said no: You do not own",
        ),
        ("pin", false, Decider::Gate, "gate pin said no"),
        (
            "broken",
            false,
            Decider::Gate,
            "gate broken failed: the database is down",
        ),
        ("archive", false, Decider::Ability, "Locked"),
        (
            "other",
            false,
            Decider::Gate,
            "no hook, policy, gate or rule",
        ),
    ] {
        let it = gate.explain(ability, &BOBS).await;
        assert_eq!((it.is_allowed(), it.decider()), (allowed, decider), "{it}");
        assert_eq!(
            (it.question(), it.user()),
            (&*format!("{ability} Post"), Some("1"))
        );
        assert!(it.reason().contains(reason), "{it}");
    }
    let it = gate.for_user(user("admin")).explain("update", &BOBS).await;
    assert!(it.reason().contains("PostPolicy::before said yes"), "{it}");
}

#[tokio::test]
async fn the_audit_hook_hears_each_decision_once() -> Result<(), Refusal> {
    let gate = gate_for("ann", everybody_answers().on_decision(record));
    assert!(
        gate.any(["pin", "archive", "update", "view"], &ANNS)
            .await?
    );
    assert!(gate.for_guest().allows("view", &ANNS).await?);
    assert!(user("bob").cannot(&gate, "create", Post::TYPE).await?);
    assert!(gate.deny_if(true, None).is_err());
    assert!(gate.allows("broken", &ANNS).await.is_err());
    assert_eq!(
        take_trail(),
        [
            "1 Gate false pin Post",
            "1 Ability false archive Post",
            "1 Policy true update Post",
            "guest Policy true view Post",
            "2 Policy false create type Post",
            "1 Gate false deny_if",
            "1 Gate false broken Post",
        ]
    );
    Ok(())
}

#[actix_web::test]
async fn the_audit_hook_hears_a_users_ability_asked_directly() -> Result<(), Refusal> {
    let gate = gate_for("ann", everybody_answers().on_decision(record));
    assert!(!gate.ability().await?.can("archive", &ANNS));
    assert_eq!(take_trail(), ["1 Ability false archive Post"]);
    Ok(())
}

#[put("/posts/{post}")]
#[can("force_delete", post)]
async fn purge(post: Model<Post>) -> String {
    handled(post.id)
}

#[actix_web::test]
async fn a_routes_refusal_is_explained_to_the_log_and_the_hook_but_not_the_client() {
    let routes = |config: &mut web::ServiceConfig| {
        config.service(purge);
    };
    let app = serve(everybody_answers().on_decision(record), routes).await;
    let reply = app.ask("bob", "PUT /posts/1").await;
    reply.assert_refused(FORBIDDEN);
    assert!(
        reply.log.contains("PostPolicy::force_delete said no"),
        "{reply:#?}"
    );
    assert_eq!(
        reply.trail,
        [
            "load post 1",
            "2 Policy false force_delete Post",
            "2 Can false PUT /posts/{post} (policies::explain::purge)",
        ]
    );
}
