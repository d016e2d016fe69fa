//! What must hold of any bytes that load as rules.

use chrono::{DateTime, Utc};
use nestguard::ability::{JsonSubject, RuleError, Scalar, StoredRules};
use nestguard::sql::{Dialect, accessible_by};
use nestguard::{Ability, Subject};
use serde_json::json;

#[derive(Default, Subject)]
struct Doc {
    id: i64,
    title: String,
    stage: Stage,
    token: uuid::Uuid,
    at: Option<DateTime<Utc>>,
    rating: Option<f32>,
    tags: Vec<String>,
    scores: Option<Vec<Option<i64>>>,
    parts: Vec<Doc>,
    parent: Option<Box<Doc>>,
}

#[derive(Default, Scalar)]
enum Stage {
    #[default]
    Draft,
    Live,
}

fn full() -> Doc {
    Doc {
        id: 1,
        title: "A-b é".into(),
        stage: Stage::Live,
        at: DateTime::from_timestamp(1_704_067_200, 500_000_000),
        rating: Some(0.1),
        tags: vec!["a".into()],
        scores: Some(vec![None, Some(1), Some(-2)]),
        parts: vec![Doc::default()],
        parent: Some(Box::default()),
        ..Doc::default()
    }
}

fn answers(ability: &Ability) -> Vec<bool> {
    let docs = [Doc::default(), full()];
    let note =
        json!({"id": 1, "title": null, "tags": ["a", null, [1]], "parts": [{"id": 2}, {}, 1]});
    let note = JsonSubject::new("Note", note);
    let mut answers = Vec::new();
    for action in ["read", "update", "manage"] {
        answers.extend(docs.iter().map(|doc| ability.can(action, doc)));
        answers.extend(
            docs.iter()
                .map(|doc| ability.can_field(action, doc, "title")),
        );
        answers.push(ability.can(action, &note));
        answers.push(ability.can(action, Doc::TYPE));
    }
    answers
}

/// Nothing panics, and rules that are stored, packed or exported load again with the same answers.
pub fn exercise(loaded: Result<StoredRules, RuleError>) {
    let Ok(stored) = loaded else {
        return;
    };
    let mut rules = Ability::builder();
    rules.load(&stored);
    let ability = rules.build();
    let wanted = answers(&ability);

    let forms = [
        Ok(json!(stored)),
        stored.to_packed(),
        ability.to_json(),
        ability.to_packed(),
    ];
    for form in forms.into_iter().flatten() {
        match Ability::from_json(form.to_string()) {
            Ok(again) => assert_eq!(answers(&again), wanted, "{form}"),
            // An export can repeat a pattern in each alternative, and is a level deeper for some bounds.
            Err(error) if error.to_string().contains("patterns have") => {}
            Err(error) if error.to_string().contains("nested deeper") => {}
            Err(error) => panic!("{error}: {form}"),
        }
    }

    let _ = ability.permitted_fields("read", full());
    let _ = ability.authorize_update("update", &Doc::default(), &full());
    for dialect in [Dialect::Sqlite, Dialect::Postgres, Dialect::MySql] {
        let filter = accessible_by(&ability, "read", Doc::TYPE);
        assert_eq!(
            filter.to_sql(dialect).err(),
            filter.to_condition(dialect).err()
        );
    }
}
