//! `redact` and `authorize_patch`.

use fastrand::Rng;
use nestguard::{Ability, Action, Subject};
use serde::Serialize;
use serde_json::{Value, json};

#[derive(Clone, Subject, Serialize)]
#[serde(rename_all = "camelCase")]
struct Sale {
    clerk_id: Option<i64>,
    rate: f32,
    buyer: Option<Buyer>,
    lines: Vec<Line>,
    notes: Value,
    #[subject(skip)]
    token: String,
    #[subject(skip)]
    #[serde(flatten)]
    extra: Value,
}

#[derive(Clone, Subject, Serialize)]
struct Buyer {
    name: String,
    card: String,
}

#[derive(Clone, Subject, Serialize)]
struct Line {
    price: i64,
    cost: i64,
}

fn sale() -> Sale {
    Sale {
        clerk_id: Some(7),
        rate: 0.1,
        buyer: Some(Buyer {
            name: "N".into(),
            card: "C".into(),
        }),
        lines: vec![Line { price: 3, cost: 2 }, Line { price: 5, cost: 4 }],
        notes: json!({"public": 1, "private": {"why": 2}}),
        token: "T".into(),
        extra: json!({"internal": true}),
    }
}

/// Each entry is a field list. One that starts with `-` forbids, and the empty one covers all.
fn ability(lists: &[&str]) -> Ability {
    let mut rules = Ability::builder();
    for list in lists {
        let (rule, list) = match list.strip_prefix('-') {
            Some(list) => (rules.cannot(Action::Manage, Sale::TYPE), list),
            None => (rules.can(Action::Manage, Sale::TYPE), *list),
        };
        if !list.is_empty() {
            rule.fields(list.split(' '));
        }
    }
    rules.build()
}

fn shown(lists: &[&str]) -> Value {
    ability(lists).redact(Action::Read, &sale()).unwrap()
}

#[test]
fn only_readable_fields_are_shown_at_every_depth() {
    assert_eq!(
        shown(&["", "-buyer.card lines.cost notes.private"]),
        json!({"clerkId": 7, "rate": 0.1, "buyer": {"name": "N"}, "lines": [{"price": 3}, {"price": 5}], "notes": {"public": 1}})
    );
    for pattern in ["lines.price", "lines.*.price"] {
        assert_eq!(
            shown(&[pattern]),
            json!({"lines": [{"price": 3}, {"price": 5}]})
        );
    }
    assert_eq!(
        shown(&["lines.**", "-lines.0"]),
        json!({"lines": [{"price": 5, "cost": 4}]})
    );
    assert_eq!(shown(&["buyer"]), json!({"buyer": {}}));
    assert_eq!(
        shown(&["buyer.*", "-buyer", "buyer.name"]),
        json!({"buyer": {"name": "N"}})
    );
}

#[test]
fn a_field_that_the_subject_does_not_know_is_never_shown_by_accident() {
    for list in ["", "**", "*", "t*"] {
        let shown = shown(&[list]);
        assert_eq!(
            (shown.get("token"), shown.get("internal")),
            (None, None),
            "{list}"
        );
    }
    assert_eq!(shown(&["token"]), json!({"token": "T"}));
}

#[test]
fn what_is_shown_agrees_with_can_field() {
    let leaves = [
        "clerkId",
        "rate",
        "buyer.name",
        "buyer.card",
        "notes.public",
        "notes.private.why",
    ];
    let patterns = [
        &leaves[..],
        &[
            "buyer.*",
            "notes.**",
            "**",
            "*.name",
            "lines.**",
            "lines.*.cost",
        ],
    ]
    .concat();
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut list = |at| {
            let sign = if at > 0 && rng.bool() { "-" } else { "" };
            format!("{sign}{}", rng.choice(&patterns).unwrap())
        };
        let lists = [0, 1, 2, 3].map(&mut list);
        let ability = ability(&lists.each_ref().map(String::as_str));
        let shown = ability.redact(Action::Read, &sale()).unwrap();
        for path in leaves.into_iter().chain(["lines.1.cost"]) {
            let is_shown = shown
                .pointer(&format!("/{}", path.replace('.', "/")))
                .is_some();
            assert_eq!(
                is_shown,
                ability.can_field(Action::Read, sale(), path),
                "{lists:?} {path}"
            );
        }
    }
}

#[test]
fn a_record_that_may_not_be_read_is_a_refusal_in_a_list_too() {
    let ability = Ability::from_json(r#"[["read", "Sale", {"clerkId": 7}, 0, "rate"]]"#).unwrap();
    let mut sales = vec![sale(), sale()];
    assert_eq!(
        ability.redact(Action::Read, &sales).unwrap(),
        json!([{"rate": 0.1}, {"rate": 0.1}])
    );
    sales[1].clerk_id = None;
    assert!(
        !ability
            .redact(Action::Read, &sales[1])
            .unwrap_err()
            .is_failure()
    );
    assert!(
        !ability
            .redact(Action::Read, &sales[..])
            .unwrap_err()
            .is_failure()
    );
}

#[test]
fn a_patch_is_checked_for_all_that_it_sets_or_wipes() {
    let ability = ability(&["", "-clerkId buyer.card lines.cost notes.private token"]);
    for (patch, refused) in [
        (json!({}), &[][..]),
        (
            json!({"rate": 1, "buyer": {"name": "M"}, "notes": {"public": 2}}),
            &[],
        ),
        (
            json!({"clerkId": null, "token": "U"}),
            &["clerkId", "token"],
        ),
        (json!({"buyer": {"card": "D"}}), &["buyer.card"]),
        (json!({"buyer": null}), &["buyer.card"]),
        (json!({"lines": []}), &["lines.0.cost", "lines.1.cost"]),
        (json!({"notes": 1}), &["notes.private.why"]),
    ] {
        let refusal = ability
            .authorize_patch(Action::Update, &sale(), &patch)
            .err();
        assert_eq!(
            refusal.as_ref().map_or(&[][..], |it| it.fields()),
            refused,
            "{patch}"
        );
        assert_eq!(
            refusal.map(|it| it.is_failure()),
            (!refused.is_empty()).then_some(false)
        );
    }
    assert!(
        Ability::default()
            .authorize_patch(Action::Update, &sale(), &json!({}))
            .is_err()
    );

    let mut dearer = sale();
    dearer.lines[1].cost = 9;
    assert_eq!(
        ability
            .authorize_update(Action::Update, &sale(), &dearer)
            .unwrap_err()
            .fields(),
        ["lines.1.cost"]
    );
}

#[test]
fn a_key_that_the_subject_lacks_is_a_failure() {
    for patch in [
        json!({"clerk_id": 1}),
        json!({"buyer": {"Card": "D"}}),
        json!({"buyer.card": "D"}),
        json!({"buyer": ["M", "D"]}),
        json!({"lines": [{"costs": 1}]}),
        json!([1]),
    ] {
        let refusal = ability(&[""])
            .authorize_patch(Action::Update, &sale(), &patch)
            .unwrap_err();
        assert!(refusal.is_failure(), "{patch}");
    }
}

#[test]
fn a_field_may_be_written_exactly_where_it_is_shown_however_its_indexes_are_spelt() {
    let with = |cost| Sale {
        notes: json!({"orders": [{"lines": [{}, {"cost": cost}]}]}),
        ..sale()
    };
    for pattern in [
        "notes.orders.lines.cost",
        "notes.orders.*.lines.cost",
        "notes.orders.lines.1.cost",
        "notes.orders.0.lines.*.cost",
    ] {
        let limit = format!("-{pattern}");
        for (lists, wanted) in [
            (&[pattern][..], true),
            (&["", &limit], false),
            (&["", &limit, pattern], true),
            (&["notes.orders.1.lines.cost"], false),
        ] {
            let ability = ability(lists);
            let shown = ability.redact(Action::Read, &with(1)).unwrap();
            let written = ability.authorize_update(Action::Update, &with(1), &with(2));
            assert_eq!(
                (shown.to_string().contains(r#""cost":1"#), written.is_ok()),
                (wanted, wanted),
                "{lists:?}"
            );
        }
    }
}

#[test]
fn a_number_that_is_a_key_cannot_be_left_out() {
    let with = |score| Sale {
        notes: json!({"7": {"public": score}}),
        ..sale()
    };
    let ability = ability(&["notes.public"]);
    assert_eq!(ability.redact(Action::Read, &with(1)).unwrap(), json!({}));
    assert!((ability.authorize_update(Action::Update, &with(1), &with(2))).is_err());
}

#[test]
fn a_patch_cannot_wipe_a_forbidden_part_of_a_skipped_field() {
    let ability = ability(&["", "-extra.internal"]);
    for (patch, is_allowed) in [
        (json!({"extra": null}), false),
        (json!({"extra": []}), false),
        (json!({"extra": {"internal": null}}), false),
        (json!({"extra": {"other": null}}), true),
        (json!({"token": null}), true),
    ] {
        let outcome = ability.authorize_patch(Action::Update, &sale(), &patch);
        assert_eq!(outcome.is_ok(), is_allowed, "{patch}");
    }
}

#[test]
fn a_star_or_a_number_stands_for_the_index_and_not_for_what_follows_it() {
    let with = |value| Sale {
        notes: json!({"lines": [{"product": {"id": value}}], "grid": [[0], [value]]}),
        ..sale()
    };
    let near = "notes.lines.*.id notes.grid.0";
    let update =
        |lists: &[&str]| ability(lists).authorize_update(Action::Update, &with(1), &with(2));
    assert_eq!(update(&[near]).unwrap_err().fields().len(), 2);
    update(&["", &format!("-{near}")]).unwrap();
    let shown = ability(&[near]).redact(Action::Read, &with(7)).unwrap();
    assert_eq!(shown, json!({"notes": {"grid": [[0]]}}));
}

#[test]
fn a_key_that_is_seen_to_be_new_wipes_nothing() {
    let patch = json!({"notes": {"colour": "red"}});
    (ability(&["", "-**.password"]).authorize_patch(Action::Update, &sale(), &patch)).unwrap();
}
