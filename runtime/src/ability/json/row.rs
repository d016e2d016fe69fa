//! A rule as a table holds it: among other columns, and with JSON kept as text.

use serde_json::{Map, Value};

use super::parse_rule::KEYS;
use super::strict;
use crate::spelling::letters;

/// Real columns that are one slip away from one of our keys.
const OTHER_WORDS: [&str; 3] = ["inserted", "invented", "auction"];

/// The raw rule in a row.
pub(super) fn rule(row: Value) -> Result<Map<String, Value>, String> {
    let Value::Object(mut row) = row else {
        return Err(format!("a row is an object, not {row}"));
    };
    for column in row.keys().filter(|it| !KEYS.contains(&it.as_str())) {
        if let Some(key) = KEYS
            .iter()
            .find(|key| is_meant_as(column, key, row.contains_key(**key)))
        {
            return Err(format!(
                "the column {column:?} would be ignored; if it is {key:?}, name it so, and else leave it out"
            ));
        }
    }
    // A raw rule with none is for `all`, but a row with none has it under another name.
    if !row.contains_key("subject") {
        return Err("\"subject\" is missing".to_owned());
    }
    let mut rule = Map::new();
    for (key, value) in KEYS
        .into_iter()
        .filter_map(|key| Some((key, row.remove(key)?)))
    {
        let value = unwrapped(key, value).map_err(|cause| format!("{key:?}: {cause}"))?;
        rule.insert(key.to_owned(), value);
    }
    Ok(rule)
}

fn unwrapped(key: &str, value: Value) -> Result<Value, String> {
    let value = match (key, value) {
        ("conditions" | "fields", Value::String(text)) if matches!(text.trim(), "" | "null") => {
            Value::Null
        }
        ("conditions", Value::String(text)) => parse(&text)?,
        ("action" | "subject" | "fields", Value::String(text)) => match text.trim_start() {
            list if list.starts_with(['[', '{', '"']) => parse(list)?,
            // As one name, `title,body` in a `cannot` would forbid nothing.
            _ if text.contains(',') => text.split(',').map(str::trim).collect(),
            _ => text.into(),
        },
        (_, value) => value,
    };
    // PHP writes an empty object so.
    let is_empty = key == "conditions" && value.as_array().is_some_and(Vec::is_empty);
    Ok(if is_empty { Value::Null } else { value })
}

fn parse(text: &str) -> Result<Value, String> {
    strict::parse(text, 1).map_err(|cause| format!("its text is not JSON: {cause}"))
}

/// `Inverted` and `condition` always are. `is_inverted` and `conditions_json` are unless the row
/// `has_key` itself, as one with `subject` and `subject_id` has.
fn is_meant_as(column: &str, key: &str, has_key: bool) -> bool {
    let column: Vec<_> = letters(column).collect();
    if OTHER_WORDS.iter().any(|word| word.as_bytes() == column) {
        return false;
    }
    let stem = key.trim_end_matches('s').trim_end_matches("ed").as_bytes();
    let is_inside =
        || column.starts_with(stem) || column.ends_with(key.as_bytes()) || column.ends_with(stem);
    is_one_slip(&column, key.as_bytes()) || (!has_key && key != "reason" && is_inside())
}

/// At most one letter is added, lost, changed, or swapped with the next. The first is right.
fn is_one_slip(a: &[u8], b: &[u8]) -> bool {
    let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    match (a.get(same..), b.get(same..)) {
        _ if same == 0 => false,
        (Some([a1, a2, a @ ..]), Some([b1, b2, b @ ..])) if a1 == b2 && a2 == b1 && a == b => true,
        (Some(a), Some(b)) => {
            a.get(1..) == b.get(1..) || a.get(1..) == Some(b) || Some(a) == b.get(1..)
        }
        _ => false,
    }
}
