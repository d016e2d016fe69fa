//! A temporary table of rows in each database. Its text columns ignore case or accents on purpose.

use fastrand::Rng;
use nestguard::ability::Scalar;
use nestguard::sql::{Dialect, accessible_by};
use nestguard::{Ability, Action, Subject};
use sea_query::{
    Condition, Expr, ExprTrait, MysqlQueryBuilder, Order, PostgresQueryBuilder, Query,
    SqliteQueryBuilder,
};
use sea_query_sqlx::SqlxBinder;
use sqlx::{AssertSqlSafe, Connection, MySqlConnection, PgConnection, SqliteConnection};

use crate::row::Row;

const SQLITE: &str = "CREATE TABLE items (
    id INTEGER PRIMARY KEY, user_id INTEGER, level INTEGER, title TEXT COLLATE NOCASE NOT NULL,
    note TEXT COLLATE RTRIM, pinned BOOLEAN, rating REAL, weight REAL, stage TEXT, token BLOB,
    due DATE, seen DATETIME, created DATETIME)";

const POSTGRES: &str = "
    CREATE COLLATION pg_temp.loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false);
    CREATE TYPE pg_temp.stage AS ENUM ('draft', 'live', 'held');
    CREATE TEMPORARY TABLE items (
    id bigint PRIMARY KEY, user_id bigint, level integer, title text COLLATE pg_temp.loose NOT NULL,
    note varchar(40) COLLATE \"en-x-icu\", pinned boolean, rating float8, weight real,
    stage pg_temp.stage, token uuid, due date, seen timestamp, created timestamptz)";

const MYSQL: &str = "CREATE TEMPORARY TABLE items (
    id BIGINT PRIMARY KEY, user_id BIGINT, level INT, title VARCHAR(40) COLLATE utf8mb4_general_ci NOT NULL,
    note TEXT COLLATE utf8mb4_unicode_ci, pinned BOOLEAN, rating DOUBLE, weight FLOAT,
    stage ENUM('draft', 'live', 'held'), token BINARY(16), due DATE, seen DATETIME(6), created TIMESTAMP(6) NULL)";

enum Link {
    Sqlite(SqliteConnection),
    Postgres(PgConnection),
    MySql(MySqlConnection),
}

/// Runs the same code on whichever connection it is, with that database's query builder.
macro_rules! on {
    ($database:expr, |$link:ident, $builder:pat_param| $body:expr) => {
        match &mut $database.link {
            Link::Sqlite($link) => {
                let $builder = SqliteQueryBuilder;
                $body
            }
            Link::Postgres($link) => {
                let $builder = PostgresQueryBuilder;
                $body
            }
            Link::MySql($link) => {
                let $builder = MysqlQueryBuilder;
                $body
            }
        }
    };
}

pub struct Database {
    link: Link,
    pub dialect: Dialect,
    pub rows: Vec<Row>,
}

impl Database {
    /// Every database that is available, each with the same `count` rows.
    pub async fn all(count: i64) -> Vec<Self> {
        let sqlite = SqliteConnection::connect("sqlite::memory:").await.unwrap();
        let mut links = vec![(Link::Sqlite(sqlite), Dialect::Sqlite, SQLITE)];
        if let Ok(url) = std::env::var("NESTGUARD_POSTGRES_URL") {
            let link = Link::Postgres(PgConnection::connect(&url).await.unwrap());
            links.push((link, Dialect::Postgres, POSTGRES));
        }
        if let Ok(url) = std::env::var("NESTGUARD_MYSQL_URL") {
            let link = Link::MySql(MySqlConnection::connect(&url).await.unwrap());
            links.push((link, Dialect::MySql, MYSQL));
        }

        let mut all = Vec::new();
        for (link, dialect, schema) in links {
            let mut rng = Rng::with_seed(1);
            let rows = (0..count).map(|id| Row::random(id, &mut rng)).collect();
            let mut database = Self {
                link,
                dialect,
                rows,
            };
            database.execute(schema).await;
            database.insert().await;
            all.push(database);
        }
        all
    }

    pub async fn execute(&mut self, sql: &'static str) {
        on!(self, |link, _| sqlx::raw_sql(sql)
            .execute(link)
            .await
            .map(drop))
        .unwrap();
    }

    async fn insert(&mut self) {
        let columns =
            "id user_id level title note pinned rating weight stage token due seen created";
        let mut insert = Query::insert();
        insert.into_table("items").columns(columns.split(' '));
        for row in self.rows.clone() {
            let stage = Expr::val(row.stage.map(|stage| stage.stored().0));
            insert.values_panic([
                row.id.into(),
                row.owner_id.map(|id| id.0).into(),
                row.level.into(),
                row.title.into(),
                row.note.into(),
                row.pinned.into(),
                row.rating.into(),
                row.weight.into(),
                stage.as_enum("stage"),
                row.token.into(),
                row.due.into(),
                row.seen.into(),
                row.created.into(),
            ]);
        }
        on!(self, |link, builder| {
            let (sql, values) = insert.build_sqlx(builder);
            sqlx::query_with(AssertSqlSafe(sql), values)
                .execute(link)
                .await
                .map(drop)
        })
        .unwrap();
    }

    pub async fn select(&mut self, condition: Condition) -> Result<Vec<i64>, sqlx::Error> {
        let mut select = Query::select();
        select.column("id").from("items").cond_where(condition);
        select.order_by("id", Order::Asc);
        on!(self, |link, builder| {
            let (sql, values) = select.build_sqlx(builder);
            sqlx::query_scalar_with(AssertSqlSafe(sql), values)
                .fetch_all(link)
                .await
        })
    }

    /// Asserts that the filter and its negation split the rows as `can` does, and counts the allowed.
    pub async fn assert_agrees(&mut self, ability: &Ability) -> usize {
        let dialect = self.dialect;
        let filter = accessible_by(ability, Action::Read, Row::TYPE);
        let ids = |allowed| -> Vec<_> {
            let rows = self.rows.iter();
            let rows = rows.filter(|row| ability.can(Action::Read, row) == allowed);
            rows.map(|row| row.id).collect()
        };
        let (allowed, refused) = (ids(true), ids(false));

        let condition = filter.to_condition(dialect).unwrap();
        let negated = filter.table("items").to_condition(dialect).unwrap().not();
        for (condition, wanted) in [(condition, &allowed), (negated, &refused)] {
            match self.select(condition).await {
                Ok(selected) => assert_eq!(&selected, wanted, "{dialect:?} {ability:?}"),
                Err(error) => panic!("{dialect:?}: {error} {ability:?}"),
            }
        }
        allowed.len()
    }
}
