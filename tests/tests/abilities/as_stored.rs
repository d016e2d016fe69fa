//! Rules in the shapes that CASL's users store. Each `want` is the answer of @casl/ability 7.1.1.

use chrono::{DateTime, NaiveDate, NaiveDateTime, Utc};
use nestguard::ability::{JsonSubject, StoredRules};
use nestguard::{Ability, Subject};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::fixtures::{ability, loaded};

#[derive(Default, Deserialize, Subject)]
#[serde(default, rename_all = "camelCase")]
struct Entry {
    created_at: DateTime<Utc>,
    edited_at: NaiveDateTime,
    due_on: NaiveDate,
    price: f64,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Case {
    name: String,
    rules: Value,
    #[serde(default)]
    rows: bool,
    /// A failure is right too.
    #[serde(default)]
    or_error: bool,
    ask: Vec<Question>,
}

#[derive(Deserialize)]
struct Question {
    subject: String,
    record: Value,
    want: bool,
}

fn entry(record: Value) -> Entry {
    serde_json::from_value(record).unwrap()
}

#[test]
fn each_case_answers_as_casl_does() {
    for line in include_str!("as_stored.jsonl").lines() {
        let case: Case = serde_json::from_str(line).unwrap();
        let stored = match case.rows {
            true => StoredRules::from_rows(case.rules.to_string()),
            false => StoredRules::from_json(case.rules.to_string()),
        };
        let ability = ability(|rules| _ = rules.load(&stored.unwrap()));
        for Question {
            subject,
            record,
            want,
        } in case.ask
        {
            let answer = match subject.as_str() {
                "Entry" => ability.authorize("update", entry(record)),
                _ => ability.authorize("update", JsonSubject::new(subject, record)),
            };
            match answer {
                Err(refusal) if refusal.is_failure() => {
                    assert!(case.or_error, "{}: {refusal:?}", case.name)
                }
                answer => assert_eq!(answer.is_ok(), want, "{}", case.name),
            }
        }
    }
}

#[test]
fn every_spelling_of_a_time_bounds_every_kind_of_time_and_survives_the_export() {
    let before = json!({"createdAt": "2024-12-31T23:59:59.999Z", "editedAt": "2024-12-31T23:59:59.999", "dueOn": "2024-12-31"});
    let at = json!({"createdAt": "2025-01-01T00:00:00Z", "editedAt": "2025-01-01T00:00:00", "dueOn": "2025-01-01"});
    let bounds = [
        json!(1_735_689_600_000_i64),
        json!("2025-01-01"),
        json!("2025-01-01T00:00:00.000Z"),
    ];
    for subject in ["Entry", "all"] {
        for field in ["createdAt", "editedAt", "dueOn"] {
            for bound in &bounds {
                let rules =
                    json!([["update", subject], ["update", subject, {field: {"$lt": bound}}, 1]]);
                let original = loaded(&rules);
                for ability in [&original, &loaded(&original.to_json().unwrap())] {
                    let refusal = ability
                        .authorize("update", entry(before.clone()))
                        .unwrap_err();
                    assert!(!refusal.is_failure(), "{rules}");
                    assert!(ability.can("update", entry(at.clone())), "{rules}");
                }
            }
        }
    }
}

#[test]
fn seconds_are_not_taken_for_milliseconds_in_1970() {
    let rules = json!([["update", "Entry", {"createdAt": {"$lt": 1_735_689_600}}, 1]]);
    let error = Ability::from_json(rules.to_string()).unwrap_err();
    assert_eq!(error.index(), Some(0));
}

#[test]
fn a_long_list_of_times_in_any_spelling_finds_each() {
    let day = |n: i64| 1_735_689_600_000 + n * 86_400_000;
    let days: Vec<_> = (0..300).rev().map(|n| day(n * 2)).collect();
    for subject in ["Entry", "all"] {
        let ability = loaded(&json!([["update", subject, {"createdAt": {"$in": days}}]]));
        for n in 0..40 {
            let created_at = DateTime::from_timestamp_millis(day(n)).unwrap();
            assert_eq!(
                ability.can(
                    "update",
                    &Entry {
                        created_at,
                        ..Entry::default()
                    }
                ),
                n % 2 == 0
            );
        }
    }
}
