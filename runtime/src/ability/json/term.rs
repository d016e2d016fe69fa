//! One `conditions` object for stock CASL: operators that must all hold, each at most once a field.

use std::collections::BTreeMap;

use serde_json::{Map, Number, Value};

use crate::subject::Datum;

const MAX_ALTERNATIVES: usize = 1024;
const MAX_SAFE_INTEGER: u128 = (1 << 53) - 1;

type Operators = BTreeMap<&'static str, Value>;

#[derive(Clone, Default)]
pub(super) struct Term(BTreeMap<String, Slot>);

#[derive(Clone)]
struct Slot {
    /// Whether the field is sure to hold one value, and not a list.
    single: bool,
    operators: Operators,
}

/// Terms of which at least one must hold.
#[derive(Clone, Default)]
pub(super) struct Terms(pub Vec<Term>);

impl Terms {
    pub fn always() -> Self {
        Self(vec![Term::default()])
    }

    pub fn of(
        path: &str,
        single: bool,
        operators: impl IntoIterator<Item = (&'static str, Value)>,
    ) -> Self {
        let operators = operators.into_iter().collect();
        let slot = Slot { single, operators };
        Self(vec![Term([(path.to_owned(), slot)].into())])
    }

    pub fn or(mut self, other: Self) -> Result<Self, String> {
        self.0.extend(other.0);
        bounded(self.0.len())?;
        Ok(self)
    }

    pub fn and(self, other: &Self) -> Result<Self, String> {
        bounded(self.0.len() * other.0.len())?;
        let mut terms = Vec::new();
        for term in self.0 {
            if let Some((last, others)) = other.0.split_last() {
                for other in others {
                    terms.push(term.clone().and(other)?);
                }
                terms.push(term.and(last)?);
            }
        }
        Ok(Self(terms))
    }
}

fn bounded(count: usize) -> Result<(), String> {
    if count > MAX_ALTERNATIVES {
        return Err(format!(
            "its alternatives make more than {MAX_ALTERNATIVES} rules"
        ));
    }
    Ok(())
}

impl Term {
    fn and(mut self, other: &Self) -> Result<Self, String> {
        for (path, added) in &other.0 {
            let Some(slot) = self.0.get_mut(path) else {
                self.0.insert(path.clone(), added.clone());
                continue;
            };
            let two_patterns = [&*slot, added].map(|slot| slot.operators.contains_key("$regex"));
            let flags = [&*slot, added].map(|slot| slot.operators.get("$options").cloned());
            for (operator, operand) in &added.operators {
                let clash = two_patterns == [true; 2] && flags[0] != flags[1];
                if clash || !slot.add(operator, operand.clone()) {
                    return Err(format!("stock CASL takes one `{operator}` for {path:?}"));
                }
            }
        }
        Ok(self)
    }

    pub fn into_json(mut self) -> Value {
        let object = |operators: Operators| -> Value {
            let pairs = operators.into_iter();
            pairs.map(|(key, value)| (key.to_owned(), value)).collect()
        };
        if let Some(element) = self.0.remove("") {
            return object(element.operators);
        }
        let field = |(path, Slot { operators, .. })| match operators.get("$eq") {
            Some(value) if operators.len() == 1 => (path, value.clone()),
            _ => (path, object(operators)),
        };
        Value::Object(self.0.into_iter().map(field).collect::<Map<_, _>>())
    }

    /// Stock CASL cannot test an element itself and its fields in one `$elemMatch`.
    pub fn mixes_element_and_fields(&self) -> bool {
        self.0.contains_key("") && self.0.len() > 1
    }
}

impl Slot {
    /// Merges an operator that may be there already. `false` if the two cannot be said as one.
    fn add(&mut self, operator: &'static str, operand: Value) -> bool {
        let Some(present) = self.operators.get_mut(operator) else {
            self.operators.insert(operator, operand);
            return true;
        };
        match (operator, present, operand) {
            (_, present, operand) if *present == operand => true,
            ("$nin" | "$all", Value::Array(present), Value::Array(more)) => {
                present.extend(more);
                true
            }
            ("$in", Value::Array(present), Value::Array(other)) if self.single => {
                let other: foldhash::HashSet<_> = other.iter().collect();
                present.retain(|value| other.contains(value));
                true
            }
            // `$in` and `$nin` miss an absent field, so null has to stay with `$eq` and `$ne`.
            ("$eq" | "$ne", present, mut operand) => {
                if operand.is_null() {
                    std::mem::swap(present, &mut operand);
                }
                let list = if operator == "$eq" { "$in" } else { "$nin" };
                self.add(list, Value::Array(vec![operand]))
            }
            ("$lt" | "$lte" | "$gt" | "$gte", present, operand) => {
                let ordering = match (&operand, &*present) {
                    (Value::Number(a), Value::Number(b)) => Datum::from(a).compare(&b.into()),
                    (Value::String(a), Value::String(b)) => Some(a.cmp(b)),
                    _ => None,
                };
                if ordering.is_some_and(|o| o.is_lt() == operator.starts_with("$l")) {
                    *present = operand;
                }
                ordering.is_some()
            }
            _ => false,
        }
    }
}

/// An operand as JSON that JavaScript reads without loss.
pub(super) fn operand(datum: &Datum<'_>) -> Result<Value, String> {
    let unsafe_number = || format!("JavaScript cannot hold {datum} exactly");
    match datum {
        Datum::Bool(value) => Ok((*value).into()),
        Datum::Int(int) => (Number::from_i128(*int).map(Value::Number))
            .filter(|_| int.unsigned_abs() <= MAX_SAFE_INTEGER)
            .ok_or_else(unsafe_number),
        // `2.0` is written as `2`, so that equal operands are equal as JSON too.
        Datum::Float(float) => match float.to_string().parse::<i64>() {
            Ok(whole) if u128::from(whole.unsigned_abs()) <= MAX_SAFE_INTEGER => Ok(whole.into()),
            _ => (Number::from_f64(*float).map(Value::Number)).ok_or_else(unsafe_number),
        },
        _ => Ok(datum.text().into()),
    }
}
