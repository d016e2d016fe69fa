//! `${user.id}` in a rule template. It is parsed as the text that it is, and replaced in the parsed
//! condition, so nothing that is bound is ever read as JSON, an operator or another placeholder.

use serde_json::Value;

use crate::condition::{Set, Test, Tree};
use crate::subject::Datum;

const OPENING: &str = "${";
/// Marks a placeholder that stands for a whole list. No template can write it.
const SPREAD: &str = "${*";

/// Refuses each placeholder that is not a whole operand, and marks those that stand for a list.
pub(super) fn prepare(key: &str, value: &mut Value, is_condition: bool) -> Result<(), String> {
    let misplaced = |text: &str| {
        format!(
            "{text:?}: a placeholder is a whole value in `conditions`, such as \"${{user.id}}\""
        )
    };
    match value {
        _ if key.contains(OPENING) => Err(misplaced(key)),
        Value::Object(all) => all
            .iter_mut()
            .try_for_each(|(key, it)| prepare(key, it, is_condition)),
        Value::Array(all) => all
            .iter_mut()
            .try_for_each(|it| prepare("", it, is_condition)),
        Value::String(text) if text.contains(OPENING) => {
            let is_name = |step: &str| {
                !step.is_empty()
                    && step
                        .chars()
                        .all(|it| it.is_alphanumeric() || "_-".contains(it))
            };
            let path =
                path_in(text, OPENING).filter(|it| is_condition && it.split('.').all(is_name));
            match (path, key) {
                (None, _) | (_, "$regex" | "$options") => return Err(misplaced(text)),
                (Some(path), "$in" | "$nin" | "$all") => {
                    *value = [format!("{SPREAD}{path}}}")].into();
                }
                _ => {}
            }
            Ok(())
        }
        _ => Ok(()),
    }
}

fn path_in<'a>(text: &'a str, opening: &str) -> Option<&'a str> {
    text.strip_prefix(opening)?.strip_suffix('}')
}

fn path_of<'a>(operand: &'a Datum<'_>, opening: &str) -> Option<&'a str> {
    let Datum::Text(text) = operand else {
        return None;
    };
    path_in(text, opening)
}

/// The condition with its placeholders replaced. With no `values`, they are blanked so that any
/// field takes them, which leaves the rest to be checked.
pub(super) fn bind(tree: &Tree, values: Option<&Value>) -> Result<Tree, String> {
    let each = |parts: &[Tree]| {
        parts
            .iter()
            .map(|it| bind(it, values))
            .collect::<Result<_, _>>()
    };
    Ok(match tree {
        Tree::All(parts) => Tree::All(each(parts)?),
        Tree::Any(parts) => Tree::Any(each(parts)?),
        Tree::Not(inner) => Tree::Not(Box::new(bind(inner, values)?)),
        Tree::Test(path, test) => Tree::Test(path.clone(), bind_test(test, values)?),
    })
}

fn bind_test(test: &Test, values: Option<&Value>) -> Result<Test, String> {
    let hole = match test {
        Test::In(set) => return bind_set(set, values).map(Test::In),
        Test::ContainsAll(set) => return bind_set(set, values).map(Test::ContainsAll),
        Test::Element(inner) => return Ok(Test::Element(Box::new(bind(inner, values)?))),
        Test::Eq(operand) | Test::Order(_, operand) => path_of(operand, OPENING),
        _ => None,
    };
    let (Some(path), Some(values)) = (hole, values) else {
        return Ok(hole.map_or_else(|| test.clone(), |_| Test::Eq(Datum::Null)));
    };
    match (test, one(path, find(path, values))?) {
        (Test::Order(..), Datum::Bool(_)) => {
            Err(format!("`${{{path}}}` is a boolean, which has no order"))
        }
        (Test::Order(order, _), bound) => Ok(Test::Order(*order, bound)),
        (_, operand) => Ok(Test::Eq(operand)),
    }
}

fn bind_set(set: &Set, values: Option<&Value>) -> Result<Set, String> {
    if set.values().iter().all(|it| path_of(it, OPENING).is_none()) {
        return Ok(set.clone());
    }
    let mut bound = Vec::new();
    for operand in set.values() {
        match (path_of(operand, SPREAD), path_of(operand, OPENING), values) {
            (_, None, _) => bound.push(operand.clone()),
            (_, _, None) => {}
            (None, Some(path), Some(values)) => bound.push(one(path, find(path, values))?),
            (Some(path), _, Some(values)) => {
                let list = find(path, values).and_then(Value::as_array);
                for value in
                    list.ok_or_else(|| format!("`${{{path}}}` is missing, or is no list"))?
                {
                    bound.push(one(path, Some(value))?);
                }
            }
        }
    }
    Set::new(bound).ok_or_else(|| "a bound number is out of range".to_owned())
}

fn find<'a>(path: &str, values: &'a Value) -> Option<&'a Value> {
    path.split('.')
        .try_fold(values, |value, step| value.get(step))
}

/// Never null, with which `{"ownerId": ..}` would match every record that has no owner.
fn one(path: &str, value: Option<&Value>) -> Result<Datum<'static>, String> {
    let wrong = match value {
        Some(Value::Bool(value)) => return Ok(Datum::Bool(*value)),
        Some(Value::String(text)) => return Ok(Datum::Text(text.clone().into())),
        Some(Value::Number(number)) if !Datum::from(number).is_nan() => return Ok(number.into()),
        Some(Value::Number(_)) => "out of range",
        Some(Value::Array(_)) => "a list, where one value is expected; use `$in`",
        Some(Value::Object(_)) => "an object",
        Some(Value::Null) => "null",
        None => "missing",
    };
    Err(format!("`${{{path}}}` is {wrong}"))
}
