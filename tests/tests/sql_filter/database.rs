//! A temporary table of rows in each database. Its text columns ignore case or accents on purpose.

use fastrand::Rng;
use nestguard::sql::{Dialect, Part, Sql, Value, accessible_by};
use nestguard::{Ability, Action, Subject};
use sea_query::{
    Condition, MysqlQueryBuilder, Order, PostgresQueryBuilder, Query, SqliteQueryBuilder,
};
use sea_query_sqlx::SqlxBinder;
use sqlx::{
    AssertSqlSafe, Connection, MySqlConnection, PgConnection, QueryBuilder, SqliteConnection,
};

use nestguard_tests::server;

use crate::row::Row;

const SQLITE: &str = "CREATE TABLE items (
    id INTEGER PRIMARY KEY, user_id INTEGER, level INTEGER, title TEXT COLLATE NOCASE NOT NULL,
    note TEXT COLLATE RTRIM, pinned BOOLEAN, rating REAL, weight REAL, stage TEXT, `rank` INTEGER, token BLOB,
    due DATE, seen DATETIME, created DATETIME)";

const POSTGRES: &str = "
    CREATE COLLATION pg_temp.loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false);
    CREATE TYPE pg_temp.stage AS ENUM ('DRAFT', 'on air', 'HELD_BACK');
    CREATE TEMPORARY TABLE items (
    id bigint PRIMARY KEY, user_id bigint, level integer, title text COLLATE pg_temp.loose NOT NULL,
    note varchar(40) COLLATE \"en-x-icu\", pinned boolean, rating float8, weight real,
    stage pg_temp.stage, rank integer, token uuid, due date, seen timestamp, created timestamptz)";

const MYSQL: &str = "CREATE TEMPORARY TABLE items (
    id BIGINT PRIMARY KEY, user_id BIGINT, level INT, title VARCHAR(40) COLLATE utf8mb4_general_ci NOT NULL,
    note TEXT COLLATE utf8mb4_unicode_ci, pinned BOOLEAN, rating DOUBLE, weight FLOAT,
    stage ENUM('DRAFT', 'on air', 'HELD_BACK'), `rank` INT, token BINARY(16), due DATE, seen DATETIME(6), created TIMESTAMP(6) NULL)";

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
        if let Some(url) = server("NESTGUARD_POSTGRES_URL") {
            let link = Link::Postgres(PgConnection::connect(&url).await.unwrap());
            links.push((link, Dialect::Postgres, POSTGRES));
        }
        for url in ["NESTGUARD_MYSQL_URL", "NESTGUARD_MARIADB_URL"]
            .into_iter()
            .filter_map(server)
        {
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

    pub async fn execute(&mut self, sql: &str) {
        on!(self, |link, _| sqlx::raw_sql(AssertSqlSafe(sql))
            .execute(link)
            .await
            .map(drop))
        .unwrap();
    }

    /// sqlx's own encoders decide how each value is stored.
    async fn insert(&mut self) {
        on!(self, |link, _| {
            let mut insert = QueryBuilder::new("INSERT INTO items ");
            insert.push_values(self.rows.clone(), |mut values, row| {
                values
                    .push_bind(row.id)
                    .push_bind(row.owner_id)
                    .push_bind(row.level);
                values
                    .push_bind(row.title)
                    .push_bind(row.note)
                    .push_bind(row.pinned);
                values.push_bind(row.rating).push_bind(row.weight);
                values
                    .push_bind(row.stage)
                    .push_bind(row.rank)
                    .push_bind(row.token);
                values
                    .push_bind(row.due)
                    .push_bind(row.seen)
                    .push_bind(row.created);
            });
            insert.build().execute(link).await.map(drop)
        })
        .unwrap();
    }

    /// Through sqlx's `QueryBuilder`.
    pub async fn select_parts(&mut self, table: &str, filter: &Sql) -> Vec<i64> {
        on!(self, |link, _| {
            let mut select = QueryBuilder::new(format!("SELECT id FROM {table} WHERE "));
            for part in filter.parts() {
                match part {
                    Part::Text(text) => select.push(text),
                    Part::Value(Value::Integer(value)) => select.push_bind(value),
                    Part::Value(Value::Float(value)) => select.push_bind(value),
                    Part::Value(Value::Text(value)) => select.push_bind(value),
                };
            }
            select
                .push(" ORDER BY id")
                .build_query_scalar()
                .fetch_all(link)
                .await
        })
        .unwrap_or_else(|error| panic!("{error}: {filter:?}"))
    }

    /// As text that follows a parameter of the query's own.
    async fn select_text(&mut self, filter: &Sql) -> Vec<i64> {
        let first = if self.dialect == Dialect::Postgres {
            "$1"
        } else {
            "?"
        };
        let text = filter.text_from(2);
        let text = format!("SELECT id FROM items WHERE id > {first} AND {text} ORDER BY id");
        on!(self, |link, _| {
            let mut select = sqlx::query_scalar(AssertSqlSafe(text)).bind(-1_i64);
            for value in filter.values() {
                select = match value {
                    Value::Integer(value) => select.bind(value),
                    Value::Float(value) => select.bind(value),
                    Value::Text(value) => select.bind(value),
                };
            }
            select.fetch_all(link).await
        })
        .unwrap_or_else(|error| panic!("{error}: {filter:?}"))
    }

    pub async fn select(&mut self, condition: Condition) -> Result<Vec<i64>, sqlx::Error> {
        self.select_from("items", condition).await
    }

    pub async fn select_from(
        &mut self,
        table: &'static str,
        condition: Condition,
    ) -> Result<Vec<i64>, sqlx::Error> {
        let mut select = Query::select();
        select.column("id").from(table).cond_where(condition);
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

        let sql = filter.to_sql(dialect).unwrap();
        assert_eq!(
            self.select_parts("items", &sql).await,
            allowed,
            "{sql:?} {ability:?}"
        );
        assert_eq!(self.select_text(&sql).await, allowed, "{sql:?} {ability:?}");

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
