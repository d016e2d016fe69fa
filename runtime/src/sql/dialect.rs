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

    /// SQLite takes a double-quoted name that is no column for a string, and says nothing.
    pub(super) fn quote(self, name: &str) -> String {
        let mark = if self == Self::Postgres { "\"" } else { "`" };
        format!("{mark}{}{mark}", name.replace(mark, &mark.repeat(2)))
    }
}
