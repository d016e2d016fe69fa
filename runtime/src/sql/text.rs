//! A filter as text and values.

use std::fmt::Write;

use super::fragment::{Fragment, Piece};
use super::{Dialect, Value};

/// A condition for a `WHERE` clause, in parentheses, with its parameters. Made by
/// [`Filter::to_sql`](super::Filter::to_sql).
///
/// Take its [`text`](Self::text) and bind its [`values`](Self::values) in order, or give its
/// [`parts`](Self::parts) to a query builder. No text in it comes from a rule.
#[derive(Clone, Debug, PartialEq)]
pub struct Sql {
    dialect: Dialect,
    /// One more than there are values, which go between them.
    texts: Vec<String>,
    values: Vec<Value>,
}

/// A stretch of an [`Sql`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part<'a> {
    /// To add to the query as it is.
    Text(&'a str),
    /// To bind here.
    Value(&'a Value),
}

impl Sql {
    pub(super) fn new(fragment: Fragment, dialect: Dialect) -> Self {
        let (mut texts, mut values, mut text) = (Vec::new(), Vec::new(), "(".to_owned());
        for piece in fragment.0 {
            match piece {
                Piece::Text(own) => text.push_str(own),
                Piece::Name(name) => text.push_str(&dialect.quote(&name)),
                Piece::Value(value) => {
                    // Some drivers leave it to PostgreSQL to guess a parameter's type from its column.
                    let cast = match (dialect, &value) {
                        (Dialect::Postgres, Value::Integer(_)) => "::bigint",
                        (Dialect::Postgres, Value::Float(_)) => "::float8",
                        (Dialect::Postgres, Value::Text(_)) => "::text",
                        _ => "",
                    };
                    texts.push(std::mem::replace(&mut text, cast.to_owned()));
                    values.push(value);
                }
            }
        }
        texts.push(text + ")");
        Self {
            dialect,
            texts,
            values,
        }
    }

    /// The text, with the placeholders `$1`, `$2` and so on for PostgreSQL, and else `?`.
    #[must_use]
    pub fn text(&self) -> String {
        match self.dialect {
            Dialect::Postgres => self.text_from(1),
            Dialect::Sqlite | Dialect::MySql => self.texts.join("?"),
        }
    }

    /// The text, with placeholders that are numbered from `first`: `$3` or, for SQLite, `?3`.
    /// MySQL's have no numbers, and count by their place in the query.
    #[must_use]
    pub fn text_from(&self, first: usize) -> String {
        let mark = match self.dialect {
            Dialect::Postgres => '$',
            Dialect::Sqlite => '?',
            Dialect::MySql => return self.texts.join("?"),
        };
        let mut texts = self.texts.iter();
        let start = texts.next().cloned().unwrap_or_default();
        texts.zip(first..).fold(start, |mut all, (text, number)| {
            // Writing to a `String` cannot fail.
            let _ = write!(all, "{mark}{number}{text}");
            all
        })
    }

    /// The values, in the order of their placeholders.
    #[must_use]
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// Text and values in turn, for a builder that numbers its own placeholders.
    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        let values = self
            .values
            .iter()
            .map(|it| Some(Part::Value(it)))
            .chain([None]);
        let pairs = self.texts.iter().zip(values);
        pairs
            .flat_map(|(text, value)| [Some(Part::Text(text)), value])
            .flatten()
    }
}
