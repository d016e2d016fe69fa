//! A long list as one JSON parameter, since a statement takes only so many.

use std::fmt::Write;

use super::Value;
use super::dialect::Dialect;
use super::domain::Domain;
use super::fragment::Fragment;
use crate::subject::Kind;

/// Shorter lists are bound value by value, which query planners understand best.
const LONG: usize = 500;

/// MySQL needs a width for each element, and cannot index a wider one.
const MYSQL_MAX_BYTES: usize = 250;

/// A subquery that gives the values. `None` if the list is short, or not of ids.
pub(super) fn as_one_parameter(domain: Domain, values: &[Value]) -> Option<Fragment> {
    if values.len() < LONG {
        return None;
    }
    let elements = values.iter().map(|value| element(value, domain));
    let elements: Vec<_> = elements.collect::<Option<_>>()?;
    let is_short = |element: &serde_json::Value| element.as_str().is_none_or(|it| it.len() <= 64);

    macro_rules! postgres {
        ($to:literal) => {
            concat!(
                "(SELECT CAST(v AS ",
                $to,
                ") FROM json_array_elements_text(CAST({} AS json)) AS list(v))"
            )
        };
    }
    // `DISTINCT` makes the planner read the list once, and not again for each row.
    macro_rules! mysql {
        ($select:literal, $column:literal) => {
            concat!(
                "(SELECT v FROM (SELECT DISTINCT ",
                $select,
                " AS v FROM JSON_TABLE({}, '$[*]' ",
                "COLUMNS (v ",
                $column,
                " PATH '$')) AS list) AS once)"
            )
        };
    }
    let template = match (domain.dialect, domain.kind) {
        (Dialect::Sqlite, Kind::Uuid) => "(SELECT unhex(value) FROM json_each({}))",
        (Dialect::Sqlite, _) => "(SELECT value FROM json_each({}))",
        (Dialect::Postgres, Kind::Int) => postgres!("bigint"),
        (Dialect::Postgres, Kind::Uuid) => postgres!("uuid"),
        (Dialect::Postgres, _) => postgres!("text"),
        (Dialect::MySql, Kind::Int) => mysql!("v", "DECIMAL(20)"),
        // A narrow column keeps the list's table in memory.
        (Dialect::MySql, _) if elements.iter().all(is_short) => {
            mysql!("UNHEX(v)", "VARCHAR(64) CHARACTER SET ascii")
        }
        (Dialect::MySql, _) => mysql!("UNHEX(v)", "VARCHAR(500) CHARACTER SET ascii"),
    };
    let json = serde_json::Value::Array(elements).to_string();
    Some(Fragment::from(Value::Text(json)).inside(template))
}

fn element(value: &Value, domain: Domain) -> Option<serde_json::Value> {
    match (value, domain.kind, domain.dialect) {
        (Value::Integer(int), ..) => Some((*int).into()),
        // As a JSON number, MySQL would read the greatest `u64` as -1.
        (Value::Text(unsigned), Kind::Int, _) => Some(unsigned.as_str().into()),
        (Value::Text(text), Kind::Text, Dialect::MySql) => {
            (text.len() <= MYSQL_MAX_BYTES).then(|| hex(text.as_bytes()).into())
        }
        // Older SQLite ends a JSON string at a NUL.
        (Value::Text(text), Kind::Text | Kind::Uuid, _)
        | (Value::Text(text), _, Dialect::Sqlite) => {
            (!text.contains('\0')).then(|| text.as_str().into())
        }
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
