//! A long list as one JSON parameter, since a statement takes only so many.

use std::fmt::Write;

use sea_query::{Expr, Value};

use super::dialect::Dialect;
use super::domain::Domain;
use crate::subject::Kind;

/// Shorter lists are bound value by value, which query planners understand best.
const LONG: usize = 500;

/// MySQL needs a width for each element, and cannot index a wider one.
const MYSQL_MAX_BYTES: usize = 250;

/// A subquery that gives the values. `None` if the list is short, or not of ids.
pub(super) fn as_one_parameter(domain: Domain, values: &[Value]) -> Option<Expr> {
    if values.len() < LONG {
        return None;
    }
    let dialect = domain.dialect;
    let elements = values.iter().map(|value| element(value, dialect));
    let elements: Vec<_> = elements.collect::<Option<_>>()?;
    let width = elements
        .iter()
        .filter_map(|e| e.as_str().map(str::len))
        .fold(2, usize::max);

    let postgres = |to: &str| {
        format!(
            "(SELECT CAST(v AS {to}) FROM json_array_elements_text(CAST({{}} AS json)) AS list(v))"
        )
    };
    // `DISTINCT` makes the planner read the list once, and not again for each row.
    let mysql = |select: &str, column: &str| {
        format!(
            "(SELECT v FROM (SELECT DISTINCT {select} AS v \
             FROM JSON_TABLE({{}}, '$[*]' COLUMNS (v {column} PATH '$')) AS list) AS once)"
        )
    };
    let template = match (dialect, domain.kind) {
        (Dialect::Sqlite, Kind::Uuid) => "(SELECT unhex(value) FROM json_each({}))".to_owned(),
        (Dialect::Sqlite, _) => "(SELECT value FROM json_each({}))".to_owned(),
        (Dialect::Postgres, Kind::Int) => postgres("bigint"),
        (Dialect::Postgres, Kind::Uuid) => postgres("uuid"),
        (Dialect::Postgres, _) => postgres("text"),
        (Dialect::MySql, Kind::Int) => mysql("v", "DECIMAL(20)"),
        (Dialect::MySql, _) => mysql("UNHEX(v)", &format!("VARCHAR({width}) CHARACTER SET ascii")),
    };
    let json = serde_json::Value::Array(elements);
    Some(dialect.around(&template, Expr::val(json.to_string())))
}

fn element(value: &Value, dialect: Dialect) -> Option<serde_json::Value> {
    match value {
        Value::BigInt(Some(int)) => Some((*int).into()),
        Value::BigUnsigned(Some(int)) => Some((*int).into()),
        Value::String(Some(text)) if dialect == Dialect::MySql => {
            (text.len() <= MYSQL_MAX_BYTES).then(|| hex(text.as_bytes()).into())
        }
        // Older SQLite ends a JSON string at a NUL.
        Value::String(Some(text)) if !text.contains('\0') => Some(text.as_str().into()),
        #[cfg(feature = "uuid")]
        Value::Uuid(Some(id)) => Some(hex(id.as_bytes()).into()),
        _ => None,
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut hex, byte| {
        // Writing to a string cannot fail.
        let _ = write!(hex, "{byte:02x}");
        hex
    })
}
