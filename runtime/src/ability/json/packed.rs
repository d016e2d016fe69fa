//! The packed form: `[action, subject, conditions, inverted, fields, reason]`, with lists joined by
//! commas, 0 for a gap, and no empty slots at the end.

use serde_json::{Map, Value};

use super::parse_rule::KEYS;
use crate::subject::All;

pub(super) fn unpack(slots: Vec<Value>) -> Result<Map<String, Value>, String> {
    if !(2..=KEYS.len()).contains(&slots.len()) {
        return Err(format!("a packed rule has 2 to {} slots", KEYS.len()));
    }
    let mut object = Map::new();
    for (key, slot) in KEYS.into_iter().zip(slots) {
        let value = match (key, slot) {
            ("action" | "subject", Value::String(list)) if list.is_empty() => Value::Array(vec![]),
            ("action" | "subject" | "fields", Value::String(list)) => list.split(',').collect(),
            // A gap here would read as "every subject".
            ("action" | "subject", other) => {
                return Err(format!("a packed {key} is a string, not {other}"));
            }
            (_, gap) if gap == 0 || gap.is_null() => continue,
            ("inverted", one) if one == 1 => Value::Bool(true),
            (_, value) => value,
        };
        object.insert(key.to_owned(), value);
    }
    Ok(object)
}

/// Packs a raw rule that is known to be valid.
pub(super) fn pack(rule: &Value) -> Result<Value, String> {
    let get = |key| rule.get(key).filter(|value| !value.is_null());
    let joined = |key| get(key).map(join).transpose();
    let inverted = get("inverted").is_some_and(|value| value == true || value == 1);
    let mut slots = vec![
        joined("action")?,
        joined("subject")?.or(Some(All::NAME.into())),
        get("conditions").cloned(),
        inverted.then(|| 1.into()),
        joined("fields")?,
        get("reason").filter(|reason| *reason != "").cloned(),
    ];
    while slots.pop_if(|slot| slot.is_none()).is_some() {}
    Ok((slots.into_iter().map(|slot| slot.unwrap_or(0.into()))).collect())
}

fn join(names: &Value) -> Result<Value, String> {
    let names = (names.as_array()).map_or(std::slice::from_ref(names), Vec::as_slice);
    let names: Vec<_> = names.iter().filter_map(Value::as_str).collect();
    match names.iter().find(|name| name.contains(',')) {
        Some(name) => Err(format!(
            "{name:?} has a comma, so it would unpack as two names"
        )),
        None => Ok(names.join(",").into()),
    }
}
