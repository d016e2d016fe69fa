//! A rule's `conditions`. Whatever CASL would accept and then never match is refused here.

use std::sync::Arc;

use serde_json::{Map, Value};

use crate::condition::{Order, Path, Pattern, Set, Test, Tree};
use crate::subject::Datum;

const MAX_PATH_STEPS: usize = 32;
const MAX_LARGE_PATTERNS: usize = 1000;

/// What a whole list of rules has used up. A few bytes, as in `a{5000}`, can compile to 256 KiB.
#[derive(Default)]
pub(crate) struct Budget {
    large_patterns: usize,
}

type Parsed = Result<Tree, String>;

pub(super) fn query(value: &Value, budget: &mut Budget) -> Parsed {
    let Value::Object(object) = value else {
        return Err(format!("a condition is an object, not {value}"));
    };
    object.iter().try_fold(Tree::TRUE, |all, (key, value)| {
        Ok(all.and(match key.as_str() {
            "$and" => combine(key, value, Tree::and, budget)?,
            "$or" => combine(key, value, Tree::or, budget)?,
            "$nor" => combine(key, value, Tree::or, budget)?.negated(),
            _ if key.starts_with('$') => {
                return Err(format!("{key:?} is not a field, `$and`, `$or` or `$nor`"));
            }
            _ => field(key, value, budget).map_err(|cause| format!("field {key:?}: {cause}"))?,
        }))
    })
}

fn combine(key: &str, value: &Value, join: fn(Tree, Tree) -> Tree, budget: &mut Budget) -> Parsed {
    let Some([first, rest @ ..]) = value.as_array().map(Vec::as_slice) else {
        return Err(format!("`{key}` takes an array of one or more conditions"));
    };
    let first = query(first, budget)?;
    (rest.iter()).try_fold(first, |tree, part| Ok(join(tree, query(part, budget)?)))
}

fn field(name: &str, value: &Value, budget: &mut Budget) -> Parsed {
    let broken = |step: &str| step.is_empty() || step.trim() != step;
    if name.split('.').any(broken) || name.split('.').count() > MAX_PATH_STEPS {
        return Err(format!(
            "a path is 1 to {MAX_PATH_STEPS} names joined by dots"
        ));
    }
    let path = Path::dotted(name.to_owned());
    match value {
        Value::Object(object) => operators(&path, object, budget),
        _ => Ok(Tree::Test(path, Test::Eq(datum(value)?))),
    }
}

fn operators(path: &Path, object: &Map<String, Value>, budget: &mut Budget) -> Parsed {
    if object.is_empty() {
        return Err("`{}` has no operator".to_owned());
    }
    object.iter().try_fold(Tree::TRUE, |all, (name, operand)| {
        let wrong = |expected: &str| format!("`{name}` takes {expected}, not {operand}");
        let order = |order| match operand {
            Value::Number(_) | Value::String(_) => Ok(Test::Order(order, datum(operand)?)),
            _ => Err(wrong("a number or a string")),
        };
        let set = || {
            let values = operand.as_array().ok_or_else(|| wrong("an array"))?;
            let values = values.iter().map(datum).collect::<Result<_, _>>()?;
            Set::new(values).ok_or_else(|| wrong("numbers"))
        };
        let test = match name.as_str() {
            "$eq" | "$ne" => Test::Eq(datum(operand)?),
            "$in" | "$nin" => Test::In(set()?),
            "$all" => Test::ContainsAll(set()?),
            "$lt" => order(Order::Lt)?,
            "$lte" => order(Order::Lte)?,
            "$gt" => order(Order::Gt)?,
            "$gte" => order(Order::Gte)?,
            "$exists" if path.as_str().is_empty() => {
                return Err("`$exists` needs a field; an element always exists".to_owned());
            }
            "$exists" => Test::Exists(operand.as_bool().ok_or_else(|| wrong("true or false"))?),
            "$size" => Test::Size(size(operand).ok_or_else(|| wrong("a whole number from 0"))?),
            "$regex" => {
                let source = operand.as_str().ok_or_else(|| wrong("a string"))?;
                pattern(source, object.get("$options"), budget)?
            }
            "$options" if object.contains_key("$regex") => return Ok(all),
            "$options" => return Err("`$options` needs a `$regex` beside it".to_owned()),
            "$elemMatch" => Test::Element(Box::new(element(operand, budget)?)),
            "$not" => {
                let inner = operand.as_object().ok_or_else(|| wrong("operators"))?;
                return Ok(all.and(operators(path, inner, budget)?.negated()));
            }
            _ if name.starts_with('$') => return Err(format!("unknown operator {name:?}")),
            _ => {
                return Err(format!(
                    "{name:?} is not an operator; reach into an object with a path such as \"a.b\""
                ));
            }
        };
        let tree = Tree::Test(path.clone(), test);
        let negative = matches!(name.as_str(), "$ne" | "$nin");
        Ok(all.and(if negative { tree.negated() } else { tree }))
    })
}

/// `$elemMatch` holds operators for a plain element, or a condition on the fields of an object.
fn element(operand: &Value, budget: &mut Budget) -> Parsed {
    let is_operator = |key: &str| key.starts_with('$') && !matches!(key, "$and" | "$or" | "$nor");
    match operand {
        Value::Object(object) if object.keys().any(|key| is_operator(key)) => {
            operators(&Path::field(""), object, budget)
        }
        _ => query(operand, budget),
    }
}

fn pattern(source: &str, flags: Option<&Value>, budget: &mut Budget) -> Result<Test, String> {
    let flags = flags.map_or(Some(""), Value::as_str);
    let pattern = Pattern::new(source, flags.ok_or("`$options` takes a string")?)?;
    budget.large_patterns += usize::from(pattern.is_large);
    if budget.large_patterns > MAX_LARGE_PATTERNS {
        return Err(format!(
            "more than {MAX_LARGE_PATTERNS} patterns have long counted repetitions"
        ));
    }
    Ok(Test::Matches(Arc::new(pattern)))
}

fn size(operand: &Value) -> Option<usize> {
    // JavaScript does not tell `2.0` from `2`.
    operand.as_f64()?.to_string().parse().ok()
}

fn datum(value: &Value) -> Result<Datum<'static>, String> {
    match value {
        Value::Null => Ok(Datum::Null),
        Value::Bool(value) => Ok(Datum::Bool(*value)),
        Value::Number(number) => match Datum::from(number) {
            datum if datum.is_nan() => Err(format!("{number} is out of range")),
            datum => Ok(datum),
        },
        Value::String(text) => Ok(Datum::Text(text.clone().into())),
        Value::Array(_) | Value::Object(_) => Err(format!(
            "no field equals a whole array or object, so {value} would never match; \
             use `$in`, `$all` or a path such as \"a.b\""
        )),
    }
}
