//! SeaORM makes the table and writes the rows. It and diesel then list those that `can` accepts.

#[path = "../../../tests/sql_filter/generate.rs"]
mod generate;
#[path = "../../../tests/sql_filter/papers.rs"]
mod papers;
mod row;
#[path = "../../../src/servers.rs"]
mod servers;
#[path = "../../../tests/sql_filter/values.rs"]
mod values;

use diesel::{Connection, PgConnection, QueryDsl, RunQueryDsl, SqliteConnection};
use fastrand::Rng;
use nestguard::sql::{Dialect, Filter, accessible_by};
use nestguard::{Action, Subject};
use sea_orm::{
    ConnectionTrait, Database, EntityTrait, IntoActiveModel, QueryFilter, QueryOrder, Schema,
};

use row::{Column, Entity, Row};

diesel::table! {
    orm_items (id) {
        id -> BigInt,
    }
}

/// Lists a filter's rows with diesel.
macro_rules! with_diesel {
    ($connection:ty, $url:expr) => {{
        let mut connection = <$connection>::establish($url).unwrap();
        move |filter: &Filter<'_>| {
            let rows = orm_items::table.filter(filter.to_diesel().unwrap());
            let ids = rows.select(orm_items::id).order(orm_items::id);
            Some(ids.load(&mut connection).unwrap())
        }
    }};
}

async fn compare(
    url: &str,
    dialect: Dialect,
    mut diesel: impl FnMut(&Filter<'_>) -> Option<Vec<i64>>,
) {
    let db = Database::connect(url).await.unwrap();
    let table = Schema::new(db.get_database_backend()).create_table_from_entity(Entity);
    db.execute_unprepared("DROP TABLE IF EXISTS orm_items")
        .await
        .unwrap();
    db.execute(&table).await.unwrap();
    let mut rng = Rng::with_seed(1);
    let written = (0..80).map(|id| Row::random(id, &mut rng).into_active_model());
    Entity::insert_many(written)
        .exec_without_returning(&db)
        .await
        .unwrap();
    let all = || Entity::find().order_by_asc(Column::Id);
    let rows = all().all(&db).await.unwrap();

    let mut split = 0;
    for seed in 0..400 {
        let ability = generate::ability(&mut Rng::with_seed(seed));
        let filter = accessible_by(&ability, Action::Read, Row::TYPE);
        let condition = match filter.to_condition(dialect) {
            Ok(condition) => condition,
            Err(error) if error.to_string().contains("it holds") => continue,
            Err(error) => panic!("{error}"),
        };
        let allowed = rows.iter().filter(|row| ability.can(Action::Read, row));
        let allowed: Vec<_> = allowed.map(|row| row.id).collect();
        let found = all().filter(condition).all(&db).await.unwrap();
        assert_eq!(
            found.iter().map(|row| row.id).collect::<Vec<_>>(),
            allowed,
            "{ability:?}"
        );
        if let Some(found) = diesel(&filter.table("orm_items")) {
            assert_eq!(found, allowed, "diesel: {ability:?}");
        }
        split += usize::from((1..rows.len()).contains(&allowed.len()));
    }
    assert!(split > 160, "only {split} abilities split the rows");
    db.execute_unprepared("DROP TABLE orm_items").await.unwrap();

    let world = papers::World::new();
    let papers = world.load();
    for statement in world.script() {
        db.execute_unprepared(&statement).await.unwrap();
    }
    let copy = "CREATE TABLE orm_items AS SELECT * FROM rel_papers";
    db.execute_unprepared(copy).await.unwrap();
    if dialect == Dialect::Postgres {
        db.execute_unprepared("ANALYZE").await.unwrap();
    }
    let mut split = 0;
    for seed in 0..200 {
        let ability = papers::ability(&mut Rng::with_seed(seed));
        let filter = accessible_by(&ability, Action::Read, papers::Paper::TYPE).table("orm_items");
        let allowed = papers.iter().filter(|it| ability.can(Action::Read, it));
        let allowed: Vec<_> = allowed.map(|it| it.id).collect();
        if let Some(found) = filter.to_sql(dialect).ok().and_then(|_| diesel(&filter)) {
            assert_eq!(found, allowed, "diesel: {ability:?}");
            split += usize::from((1..papers.len()).contains(&found.len()));
        }
    }
    assert!(
        split > 100 || dialect == Dialect::MySql,
        "only {split} abilities split the papers"
    );
    for table in papers::TABLES.iter().chain(&["orm_items"]) {
        db.execute_unprepared(&format!("DROP TABLE {table}"))
            .await
            .unwrap();
    }
}

#[tokio::test]
async fn on_sqlite() {
    let file = concat!(env!("CARGO_TARGET_TMPDIR"), "/orms.sqlite");
    let url = format!("sqlite:{file}?mode=rwc");
    compare(&url, Dialect::Sqlite, with_diesel!(SqliteConnection, file)).await;
}

#[tokio::test]
async fn on_postgres() {
    if let Some(url) = servers::server("NESTGUARD_POSTGRES_URL") {
        compare(&url, Dialect::Postgres, with_diesel!(PgConnection, &url)).await;
    }
}

#[tokio::test]
async fn on_mysql_and_mariadb() {
    let variables = ["NESTGUARD_MYSQL_URL", "NESTGUARD_MARIADB_URL"];
    for url in variables.into_iter().filter_map(servers::server) {
        compare(&url, Dialect::MySql, |_| None).await;
    }
}
