//! Rules as a table holds them.

use nestguard::ability::{RuleError, StoredRules};
use serde_json::{Value, json};

/// The raw rule in a row that has these columns too.
fn rule(columns: Value) -> Result<Value, RuleError> {
    let mut row = json!({"id": 4, "action": "read", "subject": "Note"});
    row.as_object_mut()
        .unwrap()
        .extend(columns.as_object().unwrap().clone());
    StoredRules::from_rows(json!([row]).to_string()).map(|rules| json!(rules)[0].take())
}

#[test]
fn other_columns_are_ignored() {
    let others = json!({"role_id": 2, "created_at": "2024", "inserted": true, "subject_id": 3, "description": {"a": 1}});
    assert_eq!(
        rule(others).unwrap(),
        json!({"action": "read", "subject": "Note"})
    );
}

#[test]
fn json_kept_as_text_and_empty_values_are_read() {
    for (column, stored, read) in [
        ("conditions", json!("{\"a\": 1}"), json!({"a": 1})),
        ("conditions", json!([]), json!(null)),
        ("conditions", json!("[]"), json!(null)),
        ("conditions", json!(""), json!(null)),
        ("fields", json!(""), json!(null)),
        ("fields", json!("null"), json!(null)),
        ("conditions", json!("null"), json!(null)),
        ("fields", json!("[\"a\", \"b\"]"), json!(["a", "b"])),
        ("fields", json!("a, b"), json!(["a", "b"])),
    ] {
        assert_eq!(
            rule(json!({column: stored})).unwrap()[column],
            read,
            "{stored}"
        );
    }
}

#[test]
fn a_near_miss_of_a_key_is_an_error_that_names_both() {
    for (column, key) in [
        ("condition", "conditions"),
        ("Conditions", "conditions"),
        ("conditions_json", "conditions"),
        ("condtions", "conditions"),
        ("Inverted", "inverted"),
        ("invert", "inverted"),
        ("is_inverted", "inverted"),
        ("field", "fields"),
        ("FIELDS", "fields"),
    ] {
        let error = rule(json!({column: 1})).unwrap_err().to_string();
        assert!(
            error.contains(&format!("{column:?}")) && error.contains(&format!("{key:?}")),
            "{error}"
        );
    }
}

#[test]
fn a_value_that_could_only_be_guessed_at_is_an_error() {
    for columns in [
        json!({"conditions": "{a: 1}"}),
        json!({"conditions": "{\"a\": 1, \"a\": 2}"}),
        json!({"conditions": "{\"a\": 1} {}"}),
        json!({"conditions": [{"a": 1}]}),
        json!({"inverted": "maybe"}),
        json!({"subject": null}),
    ] {
        assert_eq!(
            rule(columns.clone()).unwrap_err().index(),
            Some(0),
            "{columns}"
        );
    }
    let error = StoredRules::from_rows(r#"[{"action": "read", "model": "Note"}]"#).unwrap_err();
    assert!(
        error.to_string().contains("\"subject\" is missing"),
        "{error}"
    );
}
