//! Fixed queries are written as SQL. Those that an ability filters are built with sea-query.

use sea_query::{QueryBuilder, Value, Values};
use sea_query_sqlx::{SqlxBinder, SqlxValues};
use sqlx::{AssertSqlSafe, SqlSafeStr, SqlStr};

/// Something that [`Db`](super::Db) can run.
pub trait Statement {
    /// The text in this dialect, and the values to bind.
    fn build(self, dialect: impl QueryBuilder) -> (SqlStr, SqlxValues);
}

/// Starts a statement whose text both databases accept. Placeholders are `$1`, `$2` and so on.
#[must_use]
pub fn sql(text: &'static str) -> Sql {
    Sql {
        text,
        values: Vec::new(),
    }
}

pub struct Sql {
    text: &'static str,
    values: Vec<Value>,
}

impl Sql {
    pub fn bind(mut self, value: impl Into<Value>) -> Self {
        self.values.push(value.into());
        self
    }
}

impl Statement for Sql {
    fn build(self, _: impl QueryBuilder) -> (SqlStr, SqlxValues) {
        (self.text.into_sql_str(), SqlxValues(Values(self.values)))
    }
}

impl<Query: SqlxBinder> Statement for Query {
    fn build(self, dialect: impl QueryBuilder) -> (SqlStr, SqlxValues) {
        let (text, values) = self.build_sqlx(dialect);
        // Safe, because sea-query binds every value and quotes every name.
        (AssertSqlSafe(text).into_sql_str(), values)
    }
}
