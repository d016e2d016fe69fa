//! A relation that is not loaded.

use nestguard::ability::Preload;
use nestguard::{Ability, Action, Subject};
use nestguard_tests::take_log;
use serde::Serialize;
use serde_json::{Value, json};

#[derive(Subject, Serialize, Default)]
struct Board {
    id: i64,
    cards: Preload<Vec<Card>>,
    owner: Preload<Option<Card>>,
}

#[derive(Subject, Serialize, Default)]
struct Card {
    id: i64,
    flags: Preload<Vec<i64>>,
}

fn board(flags: [Option<Vec<i64>>; 2]) -> Board {
    let card = |flags: Option<_>| Card {
        id: 1,
        flags: flags.map_or(Preload::unloaded(), Preload::loaded),
    };
    Board {
        cards: Preload::loaded(flags.map(card).into()),
        ..Board::default()
    }
}

/// The answer, or the failure's cause.
fn ask(rules: &Value, board: &Board) -> Result<bool, String> {
    match Ability::from_json(rules.to_string())
        .unwrap()
        .authorize(Action::Read, board)
    {
        Ok(()) => Ok(true),
        Err(refusal) => refusal.cause().map_or(Ok(false), |it| Err(it.to_string())),
    }
}

#[test]
fn an_unloaded_relation_never_looks_empty_and_the_failure_names_it() {
    let half = board([Some(vec![]), None]);
    for (condition, board, name) in [
        (json!({"cards.id": 1}), &Board::default(), "cards"),
        (json!({"cards": {"$size": 0}}), &Board::default(), "cards"),
        (
            json!({"cards.0.id": {"$ne": 1}}),
            &Board::default(),
            "cards",
        ),
        (
            json!({"cards": {"$elemMatch": {}}}),
            &Board::default(),
            "cards",
        ),
        (json!({"owner": null}), &half, "owner"),
        (json!({"owner.id": {"$exists": false}}), &half, "owner"),
        (json!({"cards.flags": 5}), &half, "flags"),
        (json!({"cards.flags.0": 5}), &half, "flags"),
        (json!({"cards.flags": {"$all": [5]}}), &half, "flags"),
        (json!({"cards.flags": {"$size": 1}}), &half, "flags"),
        (
            json!({"cards.flags": {"$elemMatch": {"$ne": 5}}}),
            &half,
            "flags",
        ),
        (
            json!({"cards": {"$elemMatch": {"flags": {"$gt": 5}}}}),
            &half,
            "flags",
        ),
    ] {
        for subject in ["Board", "all"] {
            for rules in [
                json!([["read", subject, condition]]),
                json!([["read", subject], ["read", subject, condition, 1]]),
            ] {
                let cause = ask(&rules, board).expect_err(&rules.to_string());
                assert!(
                    cause.contains(&format!("{name:?}, which is not loaded")),
                    "{rules}: {cause}"
                );
            }
        }
    }
}

#[test]
fn a_check_that_does_not_hang_on_it_is_answered() {
    let half = board([Some(vec![5]), None]);
    for (rules, answer) in [
        (json!([["read", "Board", {"cards.flags": 5}]]), true),
        (
            json!([["read", "Board"], ["read", "Board", {"owner.id": 1}]]),
            true,
        ),
        (
            json!([["read", "Board"], ["read", "Board", {"id": 9, "owner.id": 1}, 1]]),
            true,
        ),
        (json!([["read", "Board", {"owner.id": 1}, 1]]), false),
    ] {
        assert_eq!(ask(&rules, &half), Ok(answer), "{rules}");
    }
}

#[test]
fn a_typed_rule_fails_too_and_can_says_no_aloud() {
    let mut rules = Ability::builder();
    rules.can(Action::Read, Board::TYPE);
    rules
        .cannot(Action::Read, Board::TYPE)
        .when(|it| it.cards.any(|card| card.flags.contains(5)));
    let ability = rules.build();
    assert!(ability.can(Action::Read, board([Some(vec![]), Some(vec![4])])));
    take_log();
    assert!(!ability.can(Action::Read, Board::default()));
    assert!(take_log().contains("not loaded"));
}

#[test]
fn it_serializes_as_its_value() {
    let cards = json!([{"id": 1, "flags": [5]}, {"id": 1, "flags": null}]);
    assert_eq!(
        json!(board([Some(vec![5]), None])),
        json!({"id": 0, "cards": cards, "owner": null})
    );
}

#[test]
fn an_update_cannot_wipe_what_is_not_loaded() {
    let rules = r#"[["update", "Board"], ["update", "Board", 0, 1, "cards.flags.0"]]"#;
    let ability = Ability::from_json(rules).unwrap();
    let update = |old: &Board, new: &Board| ability.authorize_update(Action::Update, old, new);
    let (unloaded, half) = (Board::default(), board([None, None]));
    let emptied = Board {
        cards: Preload::loaded(vec![]),
        ..Board::default()
    };
    update(&unloaded, &unloaded).unwrap();
    update(&half, &half).unwrap();
    assert!(update(&unloaded, &emptied).unwrap_err().is_failure());
    assert!(update(&emptied, &unloaded).unwrap_err().is_failure());
    assert_eq!(
        update(&half, &emptied).unwrap_err().fields(),
        ["cards.0.flags", "cards.1.flags"]
    );
}
