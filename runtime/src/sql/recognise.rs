//! Whether a column holds a value in a form that we know. One that does not could escape a `cannot`.

use super::Value;
use super::dialect::Dialect;
use super::domain::Domain;
use super::fragment::Fragment;
use super::logic::Logic;
use crate::subject::{Kind, Spelling};

impl Domain {
    /// For a value that is not NULL. PostgreSQL's own types see to all but enums.
    pub fn recognises(self, column: &Fragment) -> Logic {
        let is_number = matches!(
            self.kind,
            Kind::Bool | Kind::Int | Kind::Single | Kind::Double
        );
        let template = match (self.kind, self.dialect) {
            (Kind::Enum(_, spellings), _) => {
                return self.spelt_as(column, spellings.iter().copied());
            }
            (_, Dialect::Postgres) | (Kind::Text, Dialect::MySql) => return Logic::Always,
            (_, Dialect::Sqlite) if is_number => "typeof({}) IN ('integer', 'real')",
            (Kind::Text, Dialect::Sqlite) => "typeof({}) = 'text'",
            (Kind::Uuid, Dialect::Sqlite) => "(typeof({}) = 'blob' AND length({}) = 16)",
            (_, Dialect::Sqlite) => return self.is_sqlite_time(column),
            // MySQL would read any text as a number, most often as 0. Numbers have this character set.
            (_, Dialect::MySql) if is_number => "CHARSET({}) = 'binary'",
            (Kind::Uuid, Dialect::MySql) => "LENGTH(CAST({} AS BINARY)) = 16",
            (_, Dialect::MySql) => "TO_DAYS({}) IS NOT NULL",
        };
        Logic::When(column.inside(template))
    }

    /// Whether an enum's column holds one of these variants.
    pub fn spelt_as(
        self,
        column: &Fragment,
        variants: impl Iterator<Item = &'static [Spelling]>,
    ) -> Logic {
        let texts = variants.flatten().map(|spelling| match spelling {
            Spelling::Text(text) => Value::Text((*text).to_owned()),
            Spelling::Number(number) => Value::Text(number.to_string()),
        });
        match texts.collect::<Vec<_>>() {
            none if none.is_empty() => Logic::Never,
            texts => Logic::When(self.among(column, texts.into_iter())),
        }
    }

    fn is_sqlite_time(self, column: &Fragment) -> Logic {
        let shape = match self.kind {
            #[cfg(feature = "chrono")]
            Kind::Time(crate::subject::Form::Date) => "length({}) = 10",
            // Drivers drop an offset from a naive time, where SQLite applies it.
            #[cfg(feature = "chrono")]
            Kind::Time(crate::subject::Form::Naive) => {
                "(substr({}, 11) NOT GLOB '*[+-]*' OR {} GLOB '*[+-]00:00')"
            }
            _ => "TRUE",
        };
        // SQLite reads a number as a Julian day, and drivers as seconds or milliseconds.
        let is_text = column.inside("(typeof({}) = 'text' AND substr({}, 5, 1) = '-')");
        let parses = self.key(column).then(" IS NOT NULL");
        Logic::all(
            [is_text, parses, column.inside(shape)]
                .map(Logic::When)
                .into(),
        )
    }
}
