//! The values that one column can hold in one database, and how to compare them as Rust does.

use std::cmp::Ordering;

use super::Value;
use super::dialect::Dialect;
use super::fragment::Fragment;
use crate::subject::{Datum, Kind};

#[derive(Clone, Copy)]
pub(super) struct Domain {
    pub kind: Kind,
    pub dialect: Dialect,
}

impl Domain {
    /// The column in the form that is compared: for text, free of its collation, which may ignore
    /// case, accents and trailing spaces.
    pub fn key(self, column: &Fragment) -> Fragment {
        column.inside(match (self.kind, self.dialect) {
            (Kind::Text, Dialect::Sqlite) => "{} COLLATE BINARY",
            // An enum may be held as a number.
            (Kind::Enum(..), Dialect::Sqlite) => "CAST({} AS TEXT) COLLATE BINARY",
            (Kind::Text | Kind::Enum(..), Dialect::Postgres) => r#"CAST({} AS text) COLLATE "C""#,
            (Kind::Text | Kind::Enum(..), Dialect::MySql) => MYSQL_BYTES,
            (kind, Dialect::Sqlite) if kind.is_time() => SQLITE_TIME,
            _ => "{}",
        })
    }

    /// A parameter to compare with [`key`](Self::key).
    pub fn bind(self, value: Value) -> Fragment {
        let template = match (self.kind, self.dialect, &value) {
            (Kind::Text | Kind::Enum(..), Dialect::MySql, _) => MYSQL_BYTES,
            // Beside an `UNSIGNED` in a list, MySQL takes -1 for the greatest one.
            (Kind::Int, _, Value::Text(_)) => "CAST({} AS DECIMAL(20))",
            (Kind::Uuid, Dialect::Postgres, _) => "CAST({} AS uuid)",
            (Kind::Uuid, ..) => "unhex({})",
            (kind, Dialect::MySql, _) if kind.is_time() => "CAST({} AS DATETIME(6))",
            #[cfg(feature = "chrono")]
            (Kind::Time(form), Dialect::Postgres, _) => match form {
                crate::subject::Form::Date => "CAST({} AS date)",
                crate::subject::Form::Naive => "CAST({} AS timestamp)",
                crate::subject::Form::Utc => "(CAST({} AS timestamp) AT TIME ZONE 'UTC')",
            },
            _ => "{}",
        };
        Fragment::from(value).inside(template)
    }

    /// Whether the column holds one of these, of which there is at least one.
    pub fn among(
        self,
        column: &Fragment,
        values: impl ExactSizeIterator<Item = Value>,
    ) -> Fragment {
        one_of(self.key(column), values.map(|it| self.bind(it)))
    }

    /// Whether to add `column = value`, which keeps every row that the exact test keeps and lets an
    /// index find them. MySQL refuses it where the column's character set lacks a letter.
    pub fn gains_from_plain_comparison(self, values: &[Value]) -> bool {
        let ascii = |value: &Value| matches!(value, Value::Text(text) if text.is_ascii());
        matches!(self.kind, Kind::Text)
            && (self.dialect != Dialect::MySql || values.iter().all(ascii))
    }

    /// The storable value next to `operand`, and on which side of it that lies: 2 and `Less` for
    /// 2.5 in a column of integers. `None` if no value of the column compares with it.
    #[expect(
        clippy::cast_possible_truncation,
        clippy::cast_precision_loss,
        reason = "the casts find a neighbour, whose side is then worked out exactly"
    )]
    pub fn nearest(self, operand: &Datum<'_>) -> Result<Option<(Value, Ordering)>, String> {
        let Some(operand) = self.kind.adopt(operand) else {
            return Ok(None);
        };
        let (whole, float) = match operand {
            Datum::Int(int) => (int, int as f64),
            Datum::Float(float) if float.is_infinite() && self.dialect == Dialect::MySql => {
                (float as i128, float.clamp(f64::MIN, f64::MAX))
            }
            Datum::Float(float) => (float as i128, float),
            _ => (0, 0.0),
        };
        let (value, near) = match (self.kind, &operand) {
            (Kind::Int, _) => self.integer(whole),
            (Kind::Double, _) => (Value::Float(float), Datum::Float(float)),
            (Kind::Single, _) => {
                let single = match float as f32 {
                    single if self.dialect == Dialect::MySql => single.clamp(f32::MIN, f32::MAX),
                    single => single,
                };
                (Value::Float(single.into()), Datum::from_f32(single))
            }
            (Kind::Uuid, Datum::Uuid(id)) => (Value::Text(format!("{id:032x}")), operand.clone()),
            #[cfg(feature = "chrono")]
            (_, Datum::Time(time)) => self.time(*time)?,
            _ => {
                let text = operand.text().unwrap_or_default();
                if self.dialect == Dialect::Postgres && text.contains('\0') {
                    return Err("PostgreSQL cannot be sent a NUL character".to_owned());
                }
                (Value::Text(text.into_owned()), operand.clone())
            }
        };
        Ok(near.compare(&operand).map(|side| (value, side)))
    }

    fn integer(self, int: i128) -> (Value, Datum<'static>) {
        let signed = i64::try_from(int).unwrap_or(if int < 0 { i64::MIN } else { i64::MAX });
        if self.dialect == Dialect::MySql && int > signed.into() {
            let unsigned = u64::try_from(int).unwrap_or(u64::MAX);
            return (
                Value::Text(unsigned.to_string()),
                Datum::Int(unsigned.into()),
            );
        }
        (Value::Integer(signed), Datum::Int(signed.into()))
    }

    #[cfg(feature = "chrono")]
    fn time(self, time: crate::subject::Time) -> Result<(Value, Datum<'static>), String> {
        use chrono::{Datelike, SubsecRound, Timelike};

        use crate::subject::Time;

        if !(1..=9999).contains(&time.at.year()) {
            return Err(format!("{time} is outside the years 1 to 9999"));
        }
        if self.dialect == Dialect::Sqlite {
            let (second, nanos) = (time.at.trunc_subsecs(0), time.at.nanosecond());
            return Ok((
                Value::Text(format!("{second}.{nanos:09}")),
                Datum::Time(time),
            ));
        }
        // The others store microseconds.
        let at = time.at.trunc_subsecs(6);
        let value = Value::Text(at.to_string());
        Ok((value, Datum::Time(Time { at, ..time })))
    }
}

const MYSQL_BYTES: &str = "CAST(CONVERT({} USING utf8mb4) AS BINARY)";

/// SQLite keeps a time as text, which drivers and `CURRENT_TIMESTAMP` spell differently. Its own
/// functions round to milliseconds, and some versions carry that into the day, so they are not shown
/// the fraction. It is NULL for text that is no time.
const SQLITE_TIME: &str = "CASE substr({}, 20, 1) \
    WHEN '.' THEN datetime(substr({}, 1, 19) || ltrim(substr({}, 21), '0123456789')) \
    || printf('.%09d', round(CAST(substr({}, 20, 10) AS REAL) * 1000000000)) \
    ELSE datetime({}) || '.000000000' END";

pub(super) fn one_of(
    key: Fragment,
    mut values: impl ExactSizeIterator<Item = Fragment>,
) -> Fragment {
    match values.len() {
        1 => key.then(" = ").then(values.next().unwrap_or_default()),
        _ => key.then(" IN ").then(Fragment::list(values)),
    }
}
