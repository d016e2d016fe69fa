//! The values that one column can hold in one database, and how to compare them as Rust does.

use std::cmp::Ordering;

use sea_query::{Expr, Value};

use super::dialect::Dialect;
use crate::subject::{Datum, Kind};

#[derive(Clone, Copy)]
pub(super) struct Domain {
    pub kind: Kind,
    pub dialect: Dialect,
}

impl Domain {
    /// The column in the form that is compared: for text, free of its collation, which may ignore
    /// case, accents and trailing spaces.
    pub fn key(self, column: Expr) -> Expr {
        let template = match (self.kind, self.dialect) {
            (Kind::Text | Kind::Enum(_), Dialect::Sqlite) => "{} COLLATE BINARY",
            (Kind::Text | Kind::Enum(_), Dialect::Postgres) => r#"CAST({} AS text) COLLATE "C""#,
            (Kind::Text | Kind::Enum(_), Dialect::MySql) => MYSQL_BYTES,
            #[cfg(feature = "chrono")]
            (Kind::Time(_), Dialect::Sqlite) => SQLITE_TIME,
            _ => return column,
        };
        self.dialect.around(template, column)
    }

    /// A parameter to compare with [`key`](Self::key).
    pub fn bind(self, value: Value) -> Expr {
        match (self.kind, self.dialect) {
            (Kind::Text | Kind::Enum(_), Dialect::MySql) => self.key(Expr::Value(value)),
            // MariaDB misses rows when it looks a column up in a list of TIMESTAMP parameters.
            #[cfg(feature = "chrono")]
            (Kind::Time(_), Dialect::MySql) => {
                (self.dialect).around("CAST({} AS DATETIME(6))", Expr::Value(value))
            }
            _ => Expr::Value(value),
        }
    }

    /// Whether to add `column = value`, which keeps every row that the exact test keeps and lets an
    /// index find them. MySQL refuses it where the column's character set lacks a letter.
    pub fn gains_from_plain_comparison(self, values: &[Value]) -> bool {
        let ascii = |value: &Value| matches!(value, Value::String(Some(text)) if text.is_ascii());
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
            (Kind::Bool, Datum::Bool(value)) => ((*value).into(), operand.clone()),
            (Kind::Int, _) => self.integer(whole),
            (Kind::Double, _) => (float.into(), Datum::Float(float)),
            (Kind::Single, _) => {
                let single = match float as f32 {
                    single if self.dialect == Dialect::MySql => single.clamp(f32::MIN, f32::MAX),
                    single => single,
                };
                (f64::from(single).into(), Datum::from_f32(single))
            }
            #[cfg(feature = "uuid")]
            (Kind::Uuid, Datum::Uuid(id)) => (uuid::Uuid::from_u128(*id).into(), operand.clone()),
            #[cfg(feature = "chrono")]
            (_, Datum::Time(time)) => self.time(*time)?,
            _ => {
                let text = operand.text().unwrap_or_default();
                if self.dialect == Dialect::Postgres && text.contains('\0') {
                    return Err("PostgreSQL cannot be sent a NUL character".to_owned());
                }
                (text.into_owned().into(), operand.clone())
            }
        };
        Ok(near.compare(&operand).map(|side| (value, side)))
    }

    fn integer(self, int: i128) -> (Value, Datum<'static>) {
        let signed = i64::try_from(int).unwrap_or(if int < 0 { i64::MIN } else { i64::MAX });
        if self.dialect == Dialect::MySql && int > signed.into() {
            let unsigned = u64::try_from(int).unwrap_or(u64::MAX);
            return (unsigned.into(), Datum::Int(unsigned.into()));
        }
        (signed.into(), Datum::Int(signed.into()))
    }

    #[cfg(feature = "chrono")]
    fn time(self, time: crate::subject::Time) -> Result<(Value, Datum<'static>), String> {
        use chrono::{Datelike, SubsecRound, Timelike};

        use crate::subject::{Form, Time};

        if !(1..=9999).contains(&time.at.year()) {
            return Err(format!("{time} is outside the years 1 to 9999"));
        }
        if self.dialect == Dialect::Sqlite {
            let (second, nanos) = (time.at.trunc_subsecs(0), time.at.nanosecond());
            return Ok((format!("{second}.{nanos:09}").into(), Datum::Time(time)));
        }
        // The others store microseconds.
        let at = time.at.trunc_subsecs(6);
        let value = match time.form {
            Form::Date => at.date().into(),
            Form::Naive => at.into(),
            Form::Utc => at.and_utc().into(),
        };
        Ok((value, Datum::Time(Time { at, ..time })))
    }
}

const MYSQL_BYTES: &str = "CAST(CONVERT({} USING utf8mb4) AS BINARY)";

/// SQLite keeps a time as text, which drivers and `CURRENT_TIMESTAMP` spell differently. Its own
/// functions stop at milliseconds, so the fraction is read apart.
#[cfg(feature = "chrono")]
const SQLITE_TIME: &str = "(datetime({}) || printf('.%09d', CASE substr({}, 20, 1) \
    WHEN '.' THEN round(CAST(substr({}, 20) AS REAL) * 1000000000) ELSE 0 END))";
