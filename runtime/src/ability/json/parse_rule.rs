//! One raw rule. An optional key that is null counts as absent, as in a row from a database.

use serde_json::{Map, Value};

use super::parse_condition::{self, Budget};
use crate::ability::action::Verb;
use crate::ability::held::Held;
use crate::ability::rule::Rule;
use crate::ability::target::Target;
use crate::condition::{Lacking, Tree};
use crate::subject::{All, Place, miscased};

/// In the order of a packed rule's slots.
pub(super) const KEYS: [&str; 6] = [
    "action",
    "subject",
    "conditions",
    "inverted",
    "fields",
    "reason",
];

pub(super) fn rule(object: &Map<String, Value>, budget: &mut Budget) -> Result<Rule, String> {
    if let Some(key) = object.keys().find(|key| !KEYS.contains(&key.as_str())) {
        return Err(format!("unknown key {key:?}; use {}", KEYS.join(", ")));
    }
    let get = |key| object.get(key).filter(|value| !value.is_null());

    let actions = names("action", get("action").ok_or("\"action\" is missing")?)?;
    // CASL reads a null subject as `all` too, which would turn an empty column into a grant.
    let subjects = object.get("subject");
    let subjects = subjects.map_or(Ok(vec![All::NAME]), |value| names("subject", value))?;
    if let Some((name, known)) = subjects
        .iter()
        .find_map(|name| Some((name, miscased(name)?)))
    {
        return Err(format!("no subject is named {name:?}; write {known:?}"));
    }
    let allows = match get("inverted") {
        None => true,
        Some(Value::Bool(inverted)) => !inverted,
        // Packed rules, SQLite and MySQL have no booleans.
        Some(number) if number == 0 || number == 1 => number == 0,
        Some(other) => return Err(format!("\"inverted\" is true or false, not {other}")),
    };
    let mut rule = Rule::new(
        allows,
        actions.into_iter().map(Verb::owned).collect(),
        subjects.into_iter().map(Target::named).collect(),
    );

    if let Some(conditions) = get("conditions") {
        set_condition(&mut rule, parse_condition::query(conditions, budget)?)?;
    }
    if let Some(fields) = get("fields") {
        let fields = names("fields", fields)?.into_iter();
        rule.add_fields(fields.map(|field| field.to_owned().into()))?;
    }
    rule.reason = match get("reason") {
        None => None,
        Some(Value::String(reason)) => Some(reason.clone().into()),
        Some(other) => return Err(format!("\"reason\" is a string, not {other}")),
    };
    Ok(rule)
}

pub(super) fn set_condition(rule: &mut Rule, condition: Tree) -> Result<(), String> {
    set_held_condition(rule, condition, None)
}

pub(super) fn set_held_condition(
    rule: &mut Rule,
    condition: Tree,
    held: Option<Held>,
) -> Result<(), String> {
    for target in &mut rule.targets {
        fit(&condition, target)?;
    }
    rule.load(condition, held);
    Ok(())
}

/// Where several types have the subject's name, the condition must fit one. The others are
/// checked when they are asked about.
fn fit(condition: &Tree, target: &mut Target) -> Result<(), String> {
    let mut outcome = Ok(None);
    for schema in target.schemas() {
        outcome = (condition.fit(Place::Subject(schema), Lacking::Mistake)).map(|()| Some(*schema));
        if outcome.is_ok() {
            break;
        }
    }
    if let Target::Named(_, fitting) = target {
        *fitting = outcome?;
    }
    Ok(())
}

fn names<'a>(key: &str, value: &'a Value) -> Result<Vec<&'a str>, String> {
    let items = (value.as_array()).map_or(std::slice::from_ref(value), Vec::as_slice);
    let name = |item: &'a Value| match item.as_str() {
        // A `cannot` for " delete" would forbid nothing.
        Some(name) if name.is_empty() || name.trim() != name => {
            Err(format!("{key:?}: {item} is empty or has space around it"))
        }
        Some(name) => Ok(name),
        None => Err(format!("{key:?} holds strings, not {item}")),
    };
    items.iter().map(name).collect()
}
