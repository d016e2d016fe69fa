//! A filter as a condition of sea-query.

use std::fmt::Write;

use sea_query::{Condition, Expr};

use super::fragment::Piece;
use super::{Dialect, Filter, Value};
use crate::ability::RuleError;

impl Filter<'_> {
    /// The condition for sea-query or SeaORM, with every value bound as a parameter. Print the query
    /// with the builder of the same dialect. Its errors are those of [`to_sql`](Self::to_sql).
    pub fn to_condition(&self, dialect: Dialect) -> Result<Condition, RuleError> {
        let (mut template, mut filling) = (String::new(), Vec::new());
        for piece in self.fragment(dialect)?.0 {
            filling.push(match piece {
                Piece::Text(text) => {
                    template.push_str(text);
                    continue;
                }
                // Kept out of the template, where sea-query would look for placeholders in it.
                Piece::Name(name) => Expr::cust(dialect.quote(&name)),
                Piece::Value(Value::Integer(value)) => Expr::val(value),
                Piece::Value(Value::Float(value)) => Expr::val(value),
                Piece::Value(Value::Text(value)) => Expr::val(value),
            });
            // Writing to a `String` cannot fail.
            let _ = match dialect {
                Dialect::Postgres => write!(template, "${}", filling.len()),
                Dialect::Sqlite | Dialect::MySql => write!(template, "?"),
            };
        }
        Ok(Condition::all().add(Expr::cust_with_exprs(template, filling)))
    }
}
