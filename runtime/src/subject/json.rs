use std::borrow::Cow;

use serde_json::{Map, Number, Value};

use super::asked::{AsSubject, Asked};
use super::attribute::{Attribute, Field, field};
use super::datum::Datum;
use super::node::{Node, Record};
use super::schema::Kind;

/// A JSON object with a type name, for records that have no Rust type.
///
/// ```
/// use nestguard::{Ability, ability::JsonSubject};
/// use serde_json::json;
///
/// let ability = Ability::from_json(r#"[{"action": "read", "subject": "Note", "conditions": {"owner": 7}}]"#)?;
/// assert!(ability.can("read", &JsonSubject::new("Note", json!({"owner": 7}))));
/// assert!(ability.cannot("read", &JsonSubject::new("Note", json!({"owner": 8}))));
/// # Ok::<(), nestguard::ability::RuleError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JsonSubject {
    name: Cow<'static, str>,
    value: Value,
}

impl JsonSubject {
    /// The record `value` of the type `name`. A check of anything but an object fails.
    pub fn new(name: impl Into<Cow<'static, str>>, value: Value) -> Self {
        Self {
            name: name.into(),
            value,
        }
    }

    /// The name of the record's type.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The record.
    #[must_use]
    pub fn value(&self) -> &Value {
        &self.value
    }
}

impl AsSubject for JsonSubject {
    fn __asked(&self) -> Asked<'_> {
        let record = self.value.as_object().map(|map| map as &dyn Record);
        Asked {
            record,
            malformed: record.is_none(),
            ..Asked::named(&self.name)
        }
    }
}

impl Attribute for Value {
    type Value = Self;
    type Fields = Field<Self, Self>;

    const __FIELDS: Self::Fields = field("");
    const __KIND: Kind = Kind::Unknown;

    fn __node(&self) -> Node<'_> {
        match self {
            Self::Null => Node::NULL,
            Self::Bool(value) => Node::Datum(Datum::Bool(*value)),
            Self::Number(number) => Node::Datum(number.into()),
            Self::String(text) => Node::Datum(Datum::Text(Cow::Borrowed(text))),
            Self::Array(items) => Node::List(items),
            Self::Object(map) => Node::Record(map),
        }
    }
}

impl From<&Number> for Datum<'_> {
    fn from(number: &Number) -> Self {
        let int = number.as_i64().map(i128::from);
        match int.or_else(|| number.as_u64().map(i128::from)) {
            Some(int) => Self::Int(int),
            None => Self::Float(number.as_f64().unwrap_or(f64::NAN)),
        }
    }
}

impl Record for Map<String, Value> {
    fn field(&self, name: &str) -> Node<'_> {
        self.get(name).map_or(Node::Missing, Value::__node)
    }

    fn names(&self) -> Vec<&str> {
        self.keys().map(String::as_str).collect()
    }
}
