//! One handle for SQLite and PostgreSQL.

mod open;
mod statement;

use std::sync::Arc;

use nestguard::sql::Dialect;
use sea_query::{PostgresQueryBuilder, SqliteQueryBuilder};
use sqlx::postgres::PgRow;
use sqlx::sqlite::SqliteRow;
use sqlx::{FromRow, PgPool, SqliteConnection, SqlitePool};
use tokio::sync::Mutex;

pub use statement::{Statement, sql};

/// The database. Clones share one pool.
#[derive(Clone)]
pub struct Db(Pool);

#[derive(Clone)]
enum Pool {
    Postgres(PgPool),
    Sqlite {
        pool: SqlitePool,
        /// A database in memory vanishes with its last connection, and a pool may close them all.
        _keep_alive: Arc<Mutex<SqliteConnection>>,
    },
}

/// A type that the rows of either database decode into.
pub trait Row: for<'r> FromRow<'r, PgRow> + for<'r> FromRow<'r, SqliteRow> + Send + Unpin {}

impl<T> Row for T where T: for<'r> FromRow<'r, PgRow> + for<'r> FromRow<'r, SqliteRow> + Send + Unpin
{}

impl Db {
    /// The dialect in which an ability's filter has to be written.
    pub(crate) fn dialect(&self) -> Dialect {
        match self.0 {
            Pool::Postgres(_) => Dialect::Postgres,
            Pool::Sqlite { .. } => Dialect::Sqlite,
        }
    }

    /// Runs a statement and returns its rows.
    pub async fn all<T: Row>(&self, statement: impl Statement) -> sqlx::Result<Vec<T>> {
        match &self.0 {
            Pool::Postgres(pool) => {
                let (sql, values) = statement.build(PostgresQueryBuilder);
                sqlx::query_as_with(sql, values).fetch_all(pool).await
            }
            Pool::Sqlite { pool, .. } => {
                let (sql, values) = statement.build(SqliteQueryBuilder);
                sqlx::query_as_with(sql, values).fetch_all(pool).await
            }
        }
    }

    /// Runs a statement that returns one row or none.
    pub async fn optional<T: Row>(&self, statement: impl Statement) -> sqlx::Result<Option<T>> {
        Ok(self.all(statement).await?.pop())
    }

    /// Runs a statement that always returns one row.
    pub async fn one<T: Row>(&self, statement: impl Statement) -> sqlx::Result<T> {
        self.optional(statement)
            .await?
            .ok_or(sqlx::Error::RowNotFound)
    }

    /// Runs a statement for its effect.
    pub async fn run(&self, statement: impl Statement) -> sqlx::Result<()> {
        self.all::<()>(statement).await.map(drop)
    }
}
