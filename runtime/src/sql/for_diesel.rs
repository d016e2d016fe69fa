//! A filter as an expression of diesel.

use std::any::type_name;

use diesel::backend::Backend;
use diesel::expression::{
    AppearsOnTable, Expression, SelectableExpression, ValidGrouping, is_aggregate,
};
use diesel::query_builder::{AstPass, QueryFragment, QueryId};
use diesel::result::{Error, QueryResult};
use diesel::serialize::ToSql;
use diesel::sql_types::{BigInt, Bool, Double, Text};

use super::{Dialect, Filter, Part, Sql, Value};
use crate::ability::RuleError;

/// What to pass to diesel's `filter`, on PostgreSQL or SQLite. Made by [`Filter::to_diesel`].
#[derive(Clone, Debug)]
#[must_use = "a filter does nothing until it is in a query"]
pub struct DieselFilter {
    postgres: Result<Sql, RuleError>,
    sqlite: Result<Sql, RuleError>,
}

impl Filter<'_> {
    /// The condition for diesel. Its errors are those of [`to_sql`](Self::to_sql); one that only
    /// the query's database has, such as its limit on parameters, comes when the query runs.
    pub fn to_diesel(&self) -> Result<DieselFilter, RuleError> {
        match (self.to_sql(Dialect::Postgres), self.to_sql(Dialect::Sqlite)) {
            (Err(error), Err(_)) => Err(error),
            (postgres, sqlite) => Ok(DieselFilter { postgres, sqlite }),
        }
    }
}

impl<DB: Backend> QueryFragment<DB> for DieselFilter
where
    i64: ToSql<BigInt, DB>,
    f64: ToSql<Double, DB>,
    str: ToSql<Text, DB>,
{
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        // By name, since naming diesel's `Sqlite` type would link that library into every program.
        let sql = match type_name::<DB>().rsplit("::").next() {
            Some("Pg") => &self.postgres,
            Some("Sqlite") => &self.sqlite,
            _ => {
                return Err(Error::QueryBuilderError(
                    "`to_diesel` is for PostgreSQL and SQLite; use `to_sql`".into(),
                ));
            }
        };
        let sql = sql
            .as_ref()
            .map_err(|error| Error::QueryBuilderError(error.clone().into()))?;
        out.unsafe_to_cache_prepared();
        for part in sql.parts() {
            match part {
                Part::Text(text) => out.push_sql(text),
                Part::Value(Value::Integer(value)) => out.push_bind_param::<BigInt, _>(value)?,
                Part::Value(Value::Float(value)) => out.push_bind_param::<Double, _>(value)?,
                Part::Value(Value::Text(value)) => out.push_bind_param::<Text, str>(value)?,
            }
        }
        Ok(())
    }
}

impl Expression for DieselFilter {
    type SqlType = Bool;
}

impl QueryId for DieselFilter {
    type QueryId = ();
    const HAS_STATIC_QUERY_ID: bool = false;
}

impl<Source> AppearsOnTable<Source> for DieselFilter {}

impl<Source> SelectableExpression<Source> for DieselFilter {}

impl<GroupBy> ValidGrouping<GroupBy> for DieselFilter {
    type IsAggregate = is_aggregate::Never;
}
