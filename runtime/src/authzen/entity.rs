use serde::Serialize;
use serde_json::{Number, Value};

use crate::type_info::TypeInfo;

/// The id in a question about a type.
const EVERY: &str = "*";

/// A user or a record, as a decision service knows it.
#[diagnostic::on_unimplemented(
    message = "a decision service cannot be told about `{Self}`",
    note = "implement `nestguard::authzen::Entity` for it"
)]
pub trait Entity: Send + Sync + 'static {
    /// The `type` that the service's policies name.
    const KIND: &'static str;

    /// Its id. An empty one is a failure, and so is `*`, which stands for the type.
    fn id(&self) -> String;

    /// An object for the policies to read, or null.
    ///
    /// Services read numbers as doubles, so an integer past 2^53 is a failure. Send it as a string.
    fn properties(&self) -> Value {
        Value::Null
    }
}

/// A subject or a resource, as it is sent.
#[derive(PartialEq, Eq, Hash, Serialize)]
pub(super) struct Described {
    #[serde(rename = "type")]
    kind: &'static str,
    pub id: String,
    #[serde(skip_serializing_if = "Value::is_null")]
    properties: Value,
}

impl Described {
    pub fn of<T: Entity>(entity: &T) -> Result<Self, String> {
        let (id, properties, name) = (entity.id(), entity.properties(), TypeInfo::of::<T>());
        if id.is_empty() || id == EVERY {
            return Err(format!(
                "the id of a `{name}` is {id:?}, which names no single one"
            ));
        }
        if !(properties.is_object() || properties.is_null()) {
            return Err(format!("the properties of a `{name}` must be an object"));
        }
        if !fits_doubles(&properties) {
            return Err(format!(
                "a property of a `{name}` is an integer past 2^53; send it as a string"
            ));
        }
        Ok(Self {
            kind: T::KIND,
            id,
            properties,
        })
    }

    pub fn of_type<T: Entity>() -> Self {
        Self {
            kind: T::KIND,
            id: EVERY.to_owned(),
            properties: Value::Null,
        }
    }
}

fn fits_doubles(value: &Value) -> bool {
    let is_exact = |number: &Number| {
        number
            .as_i64()
            .is_some_and(|it| it.unsigned_abs() <= 1 << 53)
    };
    match value {
        Value::Number(number) => number.is_f64() || is_exact(number),
        Value::Array(all) => all.iter().all(fits_doubles),
        Value::Object(all) => all.values().all(fits_doubles),
        _ => true,
    }
}
