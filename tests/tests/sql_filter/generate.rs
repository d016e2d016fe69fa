//! Random abilities over [`Row`]: typed rules, and loaded ones with operands that no type allows.

use chrono::{NaiveDate, NaiveDateTime, TimeDelta};
use fastrand::Rng;
use nestguard::ability::{Condition, Fields, StoredRules};
use nestguard::{Ability, Action, Subject};
use serde_json::{Value, json};

use crate::row::{Row, UserId};
use crate::values::{
    DATES, IDS, LEVELS, RANKS, RATINGS, STAGES, TEXTS, TIMES, TOKENS, WEIGHTS, pick,
};

pub fn ability(rng: &mut Rng) -> Ability {
    let mut rules = Ability::builder();
    let count = pick(rng, &[1, 1, 2, 3, 3, 4, 6, 40]);
    for position in 0..count {
        let allows = position == 0 || rng.bool();
        if rng.u8(..3) == 0 {
            rules.load(&loaded(rng, allows));
            continue;
        }
        let action = pick(
            rng,
            &[Action::Read, Action::Read, Action::Manage, Action::Update],
        );
        let mut rule = match allows {
            true => rules.can(action, Row::TYPE),
            false => rules.cannot(action, Row::TYPE),
        };
        if rng.u8(..10) == 0 {
            rule = rule.fields(["title"]);
        }
        if position > 3 || rng.u8(..8) > 0 {
            rule.when(|row| typed(row, rng, 2));
        }
    }
    rules.build()
}

fn time(rng: &mut Rng) -> NaiveDateTime {
    // Finer than PostgreSQL and MySQL store.
    let nudge = TimeDelta::nanoseconds(pick(rng, &[0, 0, 0, -1, 1]));
    pick(rng, TIMES).parse::<NaiveDateTime>().unwrap() + nudge
}

fn typed(row: Fields<Row>, rng: &mut Rng, depth: u8) -> Condition<Row> {
    macro_rules! equality {
        ($field:expr, $value:expr) => {
            match rng.u8(..4) {
                0 => $field.eq($value),
                1 => $field.ne($value),
                2 => $field.is_in((0..rng.u8(..4)).map(|_| $value)),
                _ => $field.not_in((0..rng.u8(..4)).map(|_| $value)),
            }
        };
    }
    macro_rules! any_test {
        ($field:expr, $value:expr) => {
            match rng.u8(..8) {
                0 => $field.lt($value),
                1 => $field.lte($value),
                2 => $field.gt($value),
                3 => $field.gte($value),
                _ => equality!($field, $value),
            }
        };
    }
    match rng.u8(..if depth == 0 { 15 } else { 22 }) {
        0 => any_test!(row.owner_id, UserId(pick(rng, IDS))),
        1 => any_test!(row.level, pick(rng, LEVELS)),
        2 => any_test!(row.title, pick(rng, TEXTS)),
        3 => any_test!(row.note, pick(rng, TEXTS)),
        4 => equality!(row.pinned, rng.bool()),
        5 => any_test!(
            row.rating,
            pick(
                rng,
                &[RATINGS, &[f64::INFINITY, f64::NEG_INFINITY]].concat()
            )
        ),
        6 => any_test!(row.weight, pick(rng, WEIGHTS)),
        7 => equality!(row.stage, pick(rng, STAGES)),
        8 => equality!(row.token, pick(rng, TOKENS)),
        9 => any_test!(row.due, pick(rng, DATES).parse::<NaiveDate>().unwrap()),
        10 => any_test!(row.seen, time(rng)),
        11 => any_test!(row.created, time(rng).and_utc()),
        12 => row.level.is_null(),
        13 => row.note.exists(),
        14 => equality!(row.rank, pick(rng, RANKS)),
        15 | 16 => !typed(row, rng, depth - 1),
        17..=19 => Condition::all((0..rng.u8(..3)).map(|_| typed(row, rng, depth - 1))),
        _ => Condition::any((0..rng.u8(..4)).map(|_| typed(row, rng, depth - 1))),
    }
}

/// A rule for `all` is checked against no type, so it can hold any operand and any field.
fn loaded(rng: &mut Rng, allows: bool) -> StoredRules {
    let fields = "ownerId level title note pinned rating weight stage rank token due seen created absent absent.too";
    let field = pick(rng, &fields.split(' ').collect::<Vec<_>>());
    let test = match rng.u8(..10) {
        0 => json!({"$exists": rng.bool()}),
        1 => {
            json!({pick(rng, &["$in", "$nin", "$all"]): [operand(rng, field), operand(rng, field), null]})
        }
        2 => json!({pick(rng, &["$eq", "$ne"]): null}),
        _ if field == "token" => json!({"$ne": operand(rng, field)}),
        _ => json!({pick(rng, &["$eq", "$ne", "$lt", "$lte", "$gt", "$gte"]): operand(rng, field)}),
    };
    let rule = json!({"action": "read", "subject": "all", "inverted": !allows, "conditions": {field: test}});
    StoredRules::from_json(json!([rule]).to_string()).unwrap()
}

fn operand(rng: &mut Rng, field: &str) -> Value {
    let numbers = json!([
        -1.5,
        -1,
        0,
        0.1,
        0.100_000_001,
        0.3,
        1,
        1.5,
        2.0,
        16_777_217,
        (1_u64 << 53) + 1,
        u64::MAX,
        -1e30,
        1e39
    ]);
    match (field, rng.u8(..6)) {
        (_, 0) | ("title" | "note", 2..) => pick(rng, TEXTS).into(),
        ("stage", 2..) => pick(rng, &["draft", "live", "Live", "gone"]).into(),
        ("rank", 2..) => pick(rng, &["Low", "High"]).into(),
        ("due" | "seen" | "created", 2) => pick(rng, DATES).into(),
        ("due" | "seen" | "created", 3) => {
            pick(rng, &[1_704_067_200_500_i64, 1_709_164_800_000]).into()
        }
        ("due" | "seen", 4) => "2024-01-01T00:00:00.000Z".into(),
        ("seen", 5) => pick(rng, TIMES).into(),
        ("token", 2) => pick(rng, TOKENS).to_string().to_uppercase().into(),
        ("token", 3..) => pick(rng, TOKENS).to_string().into(),
        ("due", 2..) => pick(rng, DATES).into(),
        ("created", 2..) => format!("{}{}", pick(rng, TIMES), pick(rng, &["Z", "+01:00"])).into(),
        _ => numbers[rng.usize(..14)].clone(),
    }
}
