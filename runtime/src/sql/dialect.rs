/// The database that a filter is for. They differ in how strings, times and long lists compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// SQLite 3.42 or later.
    Sqlite,
    /// PostgreSQL, with UTF-8 encoding.
    Postgres,
    /// MySQL 8 or MariaDB 10.6, or later.
    MySql,
}

impl Dialect {
    /// Short of the database's own limit, to leave some for the rest of the query.
    pub(super) fn max_parameters(self) -> usize {
        match self {
            Self::Sqlite => 30_000,
            Self::Postgres | Self::MySql => 60_000,
        }
    }

    /// `template` with `{}` replaced by the expression.
    pub(super) fn around(self, template: &str, inner: sea_query::Expr) -> sea_query::Expr {
        let placeholder = if self == Self::Postgres { "$1" } else { "?" };
        let uses = if self == Self::Postgres {
            1
        } else {
            template.matches("{}").count()
        };
        sea_query::Expr::cust_with_exprs(template.replace("{}", placeholder), vec![inner; uses])
    }
}
