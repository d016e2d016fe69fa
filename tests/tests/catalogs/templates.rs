use fastrand::Rng;
use nestguard::ability::{RuleError, RuleTemplate, StoredRules};
use nestguard::{Action, RoleCatalog, Subject};
use serde_json::{Value, json};

use crate::world::*;

fn template(rules: &Value) -> RuleTemplate {
    RuleTemplate::from_json(rules.to_string()).unwrap()
}

fn bind(conditions: &Value, value: &Value) -> Result<StoredRules, RuleError> {
    template(&json!([["read", "Order", conditions]]))
        .bind(&json!({"user": {"it": value}, "other": "x"}))
}

#[test]
fn a_placeholder_takes_a_typed_value_or_a_list() {
    for (conditions, value, wanted) in [
        (json!({"clerkId": "${user.it}"}), json!(2), &[12][..]),
        (
            json!({"clerkId": {"$gt": "${user.it}"}}),
            json!(1.5),
            &[12, 13],
        ),
        (
            json!({"clerkId": {"$in": "${user.it}"}}),
            json!([1, 3]),
            &[11, 13],
        ),
        (json!({"clerkId": {"$in": "${user.it}"}}), json!([]), &[]),
        (
            json!({"$or": [{"clerkId": {"$nin": [1, "${user.it}"]}}]}),
            json!(2),
            &[10, 13],
        ),
        (json!({"note": "${user.it}"}), json!("${other}"), &[]),
        (
            json!({"note": "${user.it}"}),
            json!("\", \"note\": \"x"),
            &[],
        ),
    ] {
        let bound = bind(&conditions, &value).unwrap();
        for stored in [StoredRules::from_json(json!(bound).to_string()), Ok(bound)] {
            let ability = ability([stored]);
            let allowed = (10..14).filter(|id| ability.can(Action::Read, order(*id)));
            assert_eq!(Vec::from_iter(allowed), wanted, "{conditions} {value}");
        }
    }
}

#[test]
fn a_bad_value_is_an_error_and_never_a_wider_rule() {
    let (one, list) = (
        json!({"clerkId": "${user.it}"}),
        json!({"clerkId": {"$nin": "${user.it}"}}),
    );
    for (conditions, value, cause) in [
        (
            &json!({"clerkId": "${user.id}"}),
            json!(1),
            "`${user.id}` is missing",
        ),
        (&one, json!(null), "is null"),
        (&one, json!({"$ne": 0}), "is an object"),
        (&one, json!([1]), "is a list"),
        (&one, json!("1"), "it holds a number"),
        (&list, json!(1), "no list"),
        (&list, json!(null), "no list"),
        (&list, json!([1, null]), "is null"),
    ] {
        let error = bind(conditions, &value).unwrap_err();
        assert!(
            error.index() == Some(0) && error.to_string().contains(cause),
            "{error}"
        );
    }
}

#[test]
fn in_plain_rule_json_it_is_a_string() {
    let ability = ability([StoredRules::from_json(
        r#"[["read", "Order", {"note": "${user.id}"}]]"#,
    )]);
    assert!(ability.can(
        Action::Read,
        Order {
            note: "${user.id}".into(),
            ..order(11)
        }
    ));
}

#[test]
fn one_stores_rules_neither_grant_nor_forbid_in_another() {
    let values = json!({"user": {"id": 1}});
    let conditions = [
        json!({}),
        json!({"storeId": 2}),
        json!({"storeId": {"$ne": 1}}),
        json!({"$or": [{"storeId": 2}, {"clerkId": "${user.id}"}]}),
        json!({"$nor": [{"clerkId": 2}]}),
    ];
    let in_two = || {
        catalog()
            .role("clerk")
            .unwrap()
            .rules()
            .bind_in::<Store>(2, &values)
    };
    let (alone, mut granted) = (ability([in_two()]), 0);
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut rule = |_| {
            json!([
                rng.choice(["manage", "read", "update"]),
                "Order",
                rng.choice(&conditions),
                rng.u8(..2)
            ])
        };
        let written = template(&json!([0, 1, 2].map(&mut rule)));
        let both = ability([in_two(), written.bind_in::<Store>(1, &values)]);
        let unheld = ability([written.bind(&values)]);
        for (action, id) in [Action::Read, Action::Update]
            .into_iter()
            .flat_map(|it| [11, 12, 21, 22, 31].map(|id| (it, id)))
        {
            let wanted = if id < 20 { &unheld } else { &alone };
            assert_eq!(
                both.can(action, order(id)),
                wanted.can(action, order(id)),
                "{seed}"
            );
            granted += usize::from(id < 20 && both.can(action, order(id)));
        }
    }
    assert!(granted > 100, "{granted}");
}

#[test]
fn each_subject_is_held_by_its_own_field_and_one_that_has_none_is_an_error() {
    let bind =
        |subject: &str| template(&json!([["read", subject]])).bind_in::<Store>(1, &json!({}));
    let ability = ability([bind("Order,Shelf")]);
    assert_eq!(
        [Some(1), Some(2), None].map(|shop| ability.can(Action::Read, Shelf { shop })),
        [true, false, false]
    );
    assert_eq!(
        [11, 21].map(|id| ability.can(Action::Read, order(id))),
        [true, false]
    );
    assert!(!ability.can(Action::Read, Invoice::TYPE));
    for subject in ["all", "Invoice", "Order,Untyped"] {
        assert!(
            bind(subject)
                .unwrap_err()
                .to_string()
                .contains("cannot be held to a `Store`")
        );
    }
}

#[test]
fn a_role_that_is_included_twice_counts_once_at_its_last_place() {
    let rules = json!(catalog().role("Gérant").unwrap().rules());
    assert_eq!(
        Vec::from_iter(rules.as_array().unwrap().iter().map(|it| &it["action"])),
        ["update", "read"]
    );
}

#[test]
fn two_included_roles_allow_nothing_that_neither_does() {
    let roles = json!({"version": 1, "roles": {
        "editor": {"rules": [["manage", "Order"]]},
        "careful": {"rules": [["delete", "Order", 0, 1]]},
        "junior": {"includes": ["careful"]},
        "clerk": {"includes": ["editor", "careful"]},
        "lead": {"includes": ["junior", "clerk"]},
    }});
    let lead = RoleCatalog::from_json(roles.to_string())
        .unwrap()
        .role("lead")
        .unwrap();
    let ability = ability([lead.rules().bind(&json!({}))]);
    assert!(ability.can(Action::Update, order(11)) && ability.cannot(Action::Delete, order(11)));
}
