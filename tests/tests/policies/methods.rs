//! How a question finds a policy's method.

use nestguard::prelude::*;
use nestguard_tests::take_trail;

use crate::blog::*;

#[tokio::test]
async fn a_method_without_a_record_is_asked_with_the_type() -> Result<(), Refusal> {
    let gate = gate_for("ann", builder());
    assert!(gate.allows("create", type_of::<Post>()).await?);
    assert!(gate.allows("create", &BOBS).await?);
    assert!(
        user("bob")
            .cannot(&gate, Action::Create, Post::TYPE)
            .await?
    );
    Ok(())
}

#[tokio::test]
async fn only_a_method_that_takes_an_option_hears_guests() -> Result<(), Refusal> {
    let gate = builder().build_gate().unwrap();
    assert!(gate.allows("view", &ANNS).await?);
    assert!(gate.denies("view", &ANNS_DRAFT).await?);
    assert_eq!(gate.inspect("update", &ANNS).await?, false.into());
    Ok(())
}

#[tokio::test]
async fn the_first_of_a_tuple_picks_the_policy_and_the_rest_are_passed_on() -> Result<(), Refusal> {
    let gate = gate_for("ann", builder());
    assert!(gate.allows("publish_in", (&ANNS, "news", &2)).await?);
    assert!(gate.denies("publish_in", (&BOBS, "news", &2)).await?);
    assert!(gate.denies("publish_in", (&ANNS, "news", &3)).await?);
    assert!(gate.allows("create_in", (Post::TYPE, "news")).await?);
    assert!(gate.denies("create_in", (Post::TYPE, "ads")).await?);
    Ok(())
}

#[tokio::test]
async fn the_before_filter_can_allow_deny_or_abstain() -> Result<(), Refusal> {
    let gate = gate_for("admin", builder());
    assert!(gate.allows("update", &ANNS).await?);
    assert!(gate.denies("force_delete", &ANNS_DRAFT).await?);
    assert!(user("banned ann").cannot(&gate, "update", &ANNS).await?);
    Ok(())
}

#[tokio::test]
async fn another_spelling_gets_past_neither_the_method_nor_its_filter() -> Result<(), Refusal> {
    let gate = gate_for("admin", builder().abilities(everything));
    for name in [
        "force_delete",
        "force-delete",
        "forceDelete",
        "FORCE_DELETE",
    ] {
        assert!(gate.denies(name, &ANNS_DRAFT).await?, "{name}");
        assert!(user("ann").can(&gate, name, &ANNS_DRAFT).await?, "{name}");
    }
    assert!(take_trail().is_empty());
    Ok(())
}

#[tokio::test]
async fn a_method_defined_as_a_gate_keeps_its_before_filter() -> Result<(), Refusal> {
    let builder = builder()
        .define("edit", PostPolicy::update)
        .define("purge", PostPolicy::force_delete);
    let gate = gate_for("banned ann", builder);
    assert_eq!(
        gate.inspect("edit", &ANNS).await?,
        Decision::deny("You are banned.")
    );
    assert!(user("ann").can(&gate, "edit", &ANNS).await?);
    assert!(user("admin").can(&gate, "edit", &ANNS).await?);
    // The filter makes its exception by the method's name, whatever the gate is called.
    assert!(user("admin").cannot(&gate, "purge", &ANNS_DRAFT).await?);
    Ok(())
}

#[tokio::test]
async fn a_method_about_a_record_cannot_be_asked_about_the_type() {
    let gate = gate_for("admin", builder().abilities(everything));
    let refusal = gate.allows("update", Post::TYPE).await.unwrap_err();
    assert!(refusal.is_failure());
    assert!(
        refusal
            .cause()
            .unwrap()
            .to_string()
            .contains("`PostPolicy::update` takes [Post]"),
        "{refusal}"
    );
}

mod unusual {
    use super::*;

    struct Folder;

    #[derive(Default)]
    struct FolderPolicy {
        open: bool,
    }

    #[policy(Folder)]
    impl FolderPolicy {
        const LIMIT: i64 = 1;

        fn open() -> Self {
            Self { open: true }
        }

        fn r#move(&self, user: &User, _: &Folder) -> bool {
            self.open && user.id <= Self::LIMIT
        }

        #[cfg(any())]
        fn absent(&self, _: &User) -> bool {
            true
        }
    }

    #[tokio::test]
    async fn a_block_may_hold_constants_constructors_raw_names_and_cfgs() -> Result<(), Refusal> {
        let gate = gate_for("ann", builder().policy(FolderPolicy::open()));
        assert!(gate.allows("move", &Folder).await?);
        assert!(
            gate.allows("absent", &Folder)
                .await
                .unwrap_err()
                .is_failure()
        );
        Ok(())
    }
}
