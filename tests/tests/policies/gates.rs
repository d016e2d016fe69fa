//! Named gates, hooks and the ways of asking. `laravel_conformance` covers their order in depth.

use nestguard::prelude::*;
use nestguard_tests::{ran, take_trail};

use crate::blog::*;

fn with_gates() -> nestguard::GuardsBuilder {
    builder()
        .define("edit-settings", |user: &User| user.is("admin"))
        .define("pin", |user: &User, post: &Post| user.id == post.author)
}

#[tokio::test]
async fn every_way_of_asking_agrees() -> Result<(), Refusal> {
    let gate = gate_for("ann", with_gates());
    for (post, expected) in [(&ANNS, true), (&BOBS, false)] {
        assert_eq!(gate.allows("pin", post).await?, expected);
        assert_eq!(gate.denies("pin", post).await?, !expected);
        assert_eq!(gate.inspect("pin", post).await?.is_allowed(), expected);
        assert_eq!(gate.authorize("pin", post).await.is_ok(), expected);
        assert_eq!(gate.explain("pin", post).await.is_allowed(), expected);
        assert_eq!(gate.check(["view", "pin"], post).await?, expected);
        assert_eq!(gate.any(["force_delete", "pin"], post).await?, expected);
        assert_eq!(gate.none(["force_delete", "pin"], post).await?, !expected);
        assert_eq!(user("ann").can(&gate, "pin", post).await?, expected);
        assert_eq!(user("ann").cannot(&gate, "pin", post).await?, !expected);
    }
    Ok(())
}

#[tokio::test]
async fn an_empty_list_passes_neither_check_nor_any() -> Result<(), Refusal> {
    let gate = gate_for("admin", builder());
    assert!(!gate.check([""; 0], &ANNS).await?);
    assert!(!gate.any([""; 0], &ANNS).await?);
    Ok(())
}

#[tokio::test]
async fn for_user_changes_who_asks_and_leaves_the_first_gate_alone() -> Result<(), Refusal> {
    let admins = gate_for("admin", with_gates());
    let (bobs, guests) = (admins.for_user(user("bob")), admins.for_guest());
    assert!(bobs.denies("edit-settings", ()).await?);
    assert!(guests.denies("edit-settings", ()).await?);
    assert!(admins.allows("edit-settings", ()).await?);
    assert_eq!(bobs.user::<User>()?.map(|user| user.id), Some(2));
    assert!(guests.user::<User>()?.is_none());
    Ok(())
}

#[tokio::test]
async fn one_users_ability_never_answers_for_another() -> Result<(), Refusal> {
    let own_posts = |user: &User| {
        ran(format!("ability of {}", user.id));
        let mut rules = Ability::builder();
        rules
            .can("archive", Post::TYPE)
            .when(|post| post.author.eq(user.id));
        rules.build()
    };
    let gate = gate_for("ann", builder().abilities(own_posts));
    assert!(gate.allows("archive", &ANNS).await?);
    assert!(gate.for_user(user("bob")).denies("archive", &ANNS).await?);
    assert!(user("bob").cannot(&gate, "archive", &ANNS).await?);
    assert!(gate.for_guest().denies("archive", &ANNS).await?);

    let ann = gate.user::<User>()?.unwrap();
    assert!(ann.can(&gate, "archive", &ANNS).await?);
    assert_eq!(
        take_trail(),
        ["ability of 1", "ability of 2", "ability of 2"]
    );
    Ok(())
}

#[tokio::test]
async fn a_policy_answers_before_a_gate_and_a_gate_before_the_ability() -> Result<(), Refusal> {
    let yes = |_: &User, _: &Post| {
        ran("gate");
        true
    };
    let gate = gate_for(
        "bob",
        with_gates().define("update", yes).abilities(everything),
    );
    assert!(gate.denies("update", &ANNS).await?);
    assert!(gate.denies(Action::Update, &ANNS).await?);
    assert!(gate.denies("pin", &ANNS).await?);
    assert!(take_trail().is_empty());

    assert!(gate.allows("archive", &ANNS).await?);
    assert!(gate.allows("archive", Post::TYPE).await?);
    assert!(gate.allows(Action::Read, All).await?);
    assert_eq!(take_trail(), ["ability"]);
    Ok(())
}

#[tokio::test]
async fn a_gate_that_abstains_does_not_fall_through_to_the_ability() -> Result<(), Refusal> {
    let unsure = builder().define("pin", |_: &User, _: &Post| None::<bool>);
    assert!(
        gate_for("ann", unsure.abilities(everything))
            .denies("pin", &ANNS)
            .await?
    );
    assert!(take_trail().is_empty());
    Ok(())
}

#[tokio::test]
async fn hooks_surround_the_ability_too() -> Result<(), Refusal> {
    let locked = |_: &User| {
        let mut rules = Ability::builder();
        rules.cannot("archive", Post::TYPE).because("Locked");
        rules.build()
    };
    let hooks = builder()
        .abilities(locked)
        .before(|user: &User, _: &str| user.is("admin").then_some(true))
        .after(|_: &User, _: &str, _: &Option<Decision>| true);
    let gate = gate_for("ann", hooks);
    assert_eq!(
        gate.inspect("archive", &ANNS).await?,
        Decision::deny("Locked")
    );
    assert!(gate.allows("no-rule-for-this", &ANNS).await?);
    assert!(user("admin").can(&gate, "archive", &ANNS).await?);
    Ok(())
}

#[test]
fn inline_checks_skip_the_hooks() {
    let gate = gate_for("ann", builder().before(|_: &User, _: &str| Some(true)));
    let refusal = gate.allow_if(|user: &User| user.is("admin"), "Admins only");
    assert_eq!(refusal.unwrap_err().message(), Some("Admins only"));
    assert!(gate.deny_if(|user: &User| user.is("writer"), None).is_err());
    assert!(gate.deny_if(|user: &User| user.is("banned"), None).is_ok());
}

#[test]
fn deny_if_refuses_a_guest_whom_it_cannot_judge() {
    let gate = builder().build_gate().unwrap();
    assert!(gate.deny_if(|user: &User| user.is("banned"), None).is_err());
}
