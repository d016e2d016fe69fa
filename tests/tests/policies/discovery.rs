//! Policies are found at link time, or registered by hand.

use nestguard::prelude::*;
use nestguard_tests_billing::{Customer, Invoice};

use crate::blog::*;
use crate::harness::assert_problem;

#[tokio::test]
async fn a_policy_in_another_crate_is_found() -> Result<(), Refusal> {
    let builder = Guards::builder().discover_in("nestguard_tests_billing");
    let gate = builder.build_gate().unwrap().for_user(Customer(1));
    assert!(gate.allows("pay", &Invoice { customer: 1 }).await?);
    assert!(gate.denies("pay", &Invoice { customer: 2 }).await?);
    Ok(())
}

#[test]
fn the_whole_program_is_searched_unless_told_otherwise() {
    // This binary holds many set-ups, so they clash, and each clash shows what was found.
    let error = Guards::builder()
        .authenticate(identify)
        .build_gate()
        .unwrap_err();
    for found in ["`InvoicePolicy::pay`", "twins::First", "VaultPolicy"] {
        assert!(error.to_string().contains(found), "{error}");
    }
}

#[tokio::test]
async fn discover_in_matches_whole_module_names() {
    let gate = gate_for("ann", Guards::builder().discover_in("policies::blo"));
    assert!(gate.allows("update", &ANNS).await.unwrap_err().is_failure());
}

mod with_dependencies {
    use super::*;

    struct Vault;

    struct VaultPolicy {
        keyholders: Vec<i64>,
    }

    #[policy(Vault)]
    impl VaultPolicy {
        fn open(&self, user: &User, _: &Vault) -> bool {
            self.keyholders.contains(&user.id)
        }
    }

    #[tokio::test]
    async fn a_policy_is_registered_by_hand_with_its_dependencies() -> Result<(), Refusal> {
        let policy = VaultPolicy {
            keyholders: vec![2],
        };
        let gate = gate_for("bob", guards(module_path!()).policy(policy));
        assert!(gate.allows("open", &Vault).await?);
        assert!(user("ann").cannot(&gate, "open", &Vault).await?);
        Ok(())
    }

    #[test]
    fn forgetting_to_register_it_stops_the_build() {
        assert_problem(guards(module_path!()), &["VaultPolicy", "`.policy(..)`"]);
    }

    #[test]
    fn its_method_cannot_be_a_gate_without_it() {
        let builder = builder().define("open", VaultPolicy::open);
        assert_problem(
            builder,
            &["the gate `open`", "`VaultPolicy`", "not registered"],
        );
    }
}

mod with_a_default {
    use super::*;

    struct Shop;

    #[derive(Default)]
    struct ShopPolicy {
        closed: bool,
    }

    #[policy(Shop)]
    impl ShopPolicy {
        fn enter(&self, _: &User, _: &Shop) -> bool {
            !self.closed
        }
    }

    #[tokio::test]
    async fn an_instance_given_by_hand_replaces_the_default() -> Result<(), Refusal> {
        assert!(
            gate_for("ann", guards(module_path!()))
                .allows("enter", &Shop)
                .await?
        );
        let closed = guards(module_path!()).policy(ShopPolicy { closed: true });
        assert!(gate_for("ann", closed).denies("enter", &Shop).await?);
        Ok(())
    }

    #[test]
    fn two_instances_stop_the_build() {
        let builder = builder()
            .policy(ShopPolicy::default())
            .policy(ShopPolicy { closed: true });
        assert_problem(builder, &["`Shop` has two policies"]);
    }
}

mod twins {
    use super::*;

    struct Note;

    #[derive(Default)]
    struct First;

    #[policy(Note)]
    impl First {}

    #[derive(Default)]
    struct Second;

    #[policy(Note)]
    impl Second {}

    #[test]
    fn two_policies_for_one_model_stop_the_build() {
        let words = ["`Note` has two policies", "twins::First", "twins::Second"];
        assert_problem(guards(module_path!()), &words);
        assert_problem(guards(module_path!()).policy(Second), &words);
    }
}
