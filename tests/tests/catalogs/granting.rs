use fastrand::Rng;
use nestguard::prelude::*;
use nestguard::{RoleCatalog, StoredRole};
use serde_json::{Value, json};

use crate::world::*;

fn role(definition: &Value) -> StoredRole {
    let catalog =
        RoleCatalog::from_json(json!({"version": 1, "roles": {"it": definition}}).to_string());
    catalog.unwrap().role("it").unwrap()
}

fn may_grant<R: nestguard::Role + Clone>(held: &[R], given: &StoredRole) -> bool {
    let mut user = User::default();
    for role in held {
        user.memberships.insert::<Store>(1, role.clone());
    }
    assert!(!user.tenant(&Store { id: 2 }).may_grant(given));
    user.tenant(&Store { id: 1 }).may_grant(given)
}

#[test]
fn a_permission_needs_one_that_is_as_wide() {
    let with = |names: &str| role(&json!({"permissions": Vec::from_iter(names.split(' '))}));
    for (held, given, answer) in [
        ("a.b a.c", "a.c", true),
        ("a.*", "a.b a.b.* a.*", true),
        ("*", "*", true),
        ("a.b a.c", "a.*", false),
        ("a.*", "*", false),
        ("a.*", "a.b b", false),
    ] {
        assert_eq!(
            may_grant(&[with(held)], &with(given)),
            answer,
            "{held} gives {given}"
        );
    }
    assert!(may_grant(&[with("a"), with("b")], &with("a b")));
    assert!(may_grant(&[AppRole::Admin], &with("orders.*")));

    #[derive(Clone)]
    struct AllButBilling;

    impl nestguard::Role for AllButBilling {
        fn name(&self) -> &str {
            "deputy"
        }

        fn grants(&self, permission: &str) -> bool {
            permission != "billing"
        }
    }
    assert!(may_grant(&[AllButBilling], &with("a")) && !may_grant(&[AllButBilling], &with("*")));
}

#[test]
fn a_trusted_name_is_given_only_by_one_who_has_it() {
    let owner = catalog().trust_names().role("owner").unwrap();
    assert!(may_grant(&[TenantRole::Owner], &owner) && !may_grant(&[TenantRole::Manager], &owner));
}

#[test]
fn a_rule_needs_one_that_is_as_wide_with_its_limits() {
    let (all, own) = (
        json!(["manage", "Order"]),
        json!(["update", "Order", {"clerkId": "${user.id}"}]),
    );
    let limit = json!(["update", "Order", {"note": "locked"}, 1]);
    for (held, given, answer) in [
        (json!([all]), json!([own]), true),
        (json!([own]), json!([own]), true),
        (json!([all, limit]), json!([own, limit]), true),
        (json!([all, limit]), json!([["read", "Order"], limit]), true),
        // `update` could be an alias that takes in `read`.
        (json!([all, limit]), json!([["read", "Order"]]), false),
        (json!([all]), json!([own, limit]), true),
        (json!([own]), json!([limit]), false),
        (json!([]), json!([["manage", "Order", 0, 1]]), false),
        (json!([all]), json!([["read", "all", 0, 1]]), false),
        (json!([own]), json!([["update", "Order"]]), false),
        (json!([all, limit]), json!([own]), false),
        (json!([all, limit]), json!([limit, own]), false),
        (
            json!([["read", "Order", 0, 0, "note"]]),
            json!([["read", "Order"]]),
            false,
        ),
        (json!([all]), json!([["read", "Order,Shelf"]]), false),
    ] {
        assert_eq!(
            may_grant(
                &[role(&json!({"rules": held}))],
                &role(&json!({"rules": given}))
            ),
            answer,
            "{held} gives {given}"
        );
    }
}

#[test]
fn no_generated_role_that_may_be_granted_allows_more_than_its_giver_has() {
    let conditions = [
        json!({}),
        json!({}),
        json!({"clerkId": 1}),
        json!({"clerkId": 1, "note": "x"}),
        json!({"clerkId": {"$ne": 2}}),
    ];
    let bound = |it: &StoredRole| it.rules().bind_in::<Store>(1, &json!({}));
    let mut granted = 0;
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let [first, second, given] = [2, 1, 2].map(|count| {
            let rule = |_| json!({
                "action": rng.choice(["manage", "manage", "read", "update"]),
                "subject": "Order",
                "conditions": rng.choice(&conditions),
                "inverted": rng.u8(..4) == 0,
                "fields": rng.choice([None, None, None, Some("note"), Some("*Id"), Some("clerkId")]),
            });
            role(&json!({"rules": Vec::from_iter((0..count).map(rule))}))
        });
        if !may_grant(&[first.clone(), second.clone()], &given) {
            continue;
        }
        granted += 1;
        let taker = ability([bound(&given)]);
        for giver in [
            ability([&first, &second].map(bound)),
            ability([&second, &first].map(bound)),
        ] {
            for (action, id) in ["read", "update", "refund"]
                .into_iter()
                .flat_map(|it| [10, 11, 12].map(|id| (it, id)))
            {
                let held = giver.permitted_fields(action, order(id));
                assert!(
                    taker
                        .permitted_fields(action, order(id))
                        .iter()
                        .all(|it| held.contains(it)),
                    "{seed}"
                );
                assert!(
                    giver.can(action, order(id)) || !taker.can(action, order(id)),
                    "{seed}"
                );
            }
        }
    }
    assert!(granted > 300, "{granted}");
}
