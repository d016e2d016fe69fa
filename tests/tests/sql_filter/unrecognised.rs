//! A stored value that we do not recognise never makes a row listed.

use chrono::{NaiveDate, NaiveDateTime};
use nestguard::ability::{Condition, Fields, Scalar};
use nestguard::sql::{Dialect, accessible_by};
use nestguard::{Ability, Action, Subject};
use serde::Serialize;
use uuid::Uuid;

use crate::database::Database;

/// The rows that escape a `cannot`, and those that a negated `can` admits, of a column of this type.
async fn listed<T: Subject>(
    database: &mut Database,
    (column, values): (&str, &[&str]),
    forbidden: impl Fn(Fields<T>) -> Condition<T>,
) -> Vec<i64> {
    let rows: Vec<_> = (0..)
        .zip(values)
        .map(|(id, it)| format!("({id}, {it})"))
        .collect();
    let rows = rows.join(", ");
    let create = format!(
        "CREATE TEMPORARY TABLE odd (id BIGINT, held {column}); INSERT INTO odd VALUES {rows}"
    );
    database.execute(&create).await;

    let (mut escaping, mut negated) = (Ability::builder(), Ability::builder());
    escaping.can(Action::Read, T::TYPE);
    escaping.cannot(Action::Read, T::TYPE).when(&forbidden);
    negated.can(Action::Read, T::TYPE).when(|it| !forbidden(it));
    let mut lists = Vec::new();
    for ability in [escaping.build(), negated.build()] {
        let filter = accessible_by(&ability, Action::Read, T::TYPE).to_sql(database.dialect);
        lists.push(database.select_parts("odd", &filter.unwrap()).await);
    }
    database.execute("DROP TABLE odd").await;
    assert_eq!(lists[0], lists[1]);
    lists.remove(0)
}

/// Declares a subject with one column, and lists what escapes a rule against one value of it.
macro_rules! escaping {
    ($database:expr, $type:ty, $test:ident($value:expr), $column:expr, $values:expr) => {{
        #[derive(Subject)]
        struct Odd {
            held: Option<$type>,
        }
        listed::<Odd>(&mut $database, ($column, &$values), |it| {
            it.held.$test($value)
        })
        .await
    }};
}

#[derive(Scalar, Serialize, sqlx::Type)]
#[serde(rename_all = "lowercase")]
enum Stage {
    Public,
    Embargoed,
}

#[derive(Scalar)]
#[subject(rename_all = "lowercase", stored_all = "UPPERCASE")]
enum Told {
    Public,
    #[subject(stored = "E")]
    Embargoed,
}

#[derive(Scalar)]
enum Numbered {
    #[subject(stored = 0)]
    Public,
    #[subject(stored = -1)]
    Embargoed,
}

#[tokio::test]
async fn an_enum_in_another_spelling_does_not_escape_a_cannot() {
    for mut db in Database::all(1).await {
        let texts = [
            "'Public'",
            "'public'",
            "NULL",
            "'Embargoed'",
            "'embargoed'",
            "'EMBARGOED'",
            "'E'",
            "''",
            "'PUBLIC'",
        ];
        assert_eq!(
            escaping!(db, Stage, eq(Stage::Embargoed), "TEXT", texts),
            [0, 1, 2]
        );
        assert_eq!(
            escaping!(db, Told, eq(Told::Embargoed), "TEXT", texts),
            [2, 8]
        );
        assert_eq!(escaping!(db, Told, eq(Told::Public), "TEXT", texts), [2, 6]);

        if db.dialect == Dialect::Sqlite {
            let loose = "TEXT COLLATE NOCASE";
            assert_eq!(
                escaping!(db, Told, eq(Told::Embargoed), loose, texts),
                [2, 8]
            );
        }

        let numbers = ["0", "1", "-1", "NULL"];
        assert_eq!(
            escaping!(db, Stage, eq(Stage::Embargoed), "INTEGER", numbers),
            [3]
        );
        assert_eq!(
            escaping!(db, Numbered, eq(Numbered::Embargoed), "INTEGER", numbers),
            [0, 3]
        );
        assert_eq!(
            escaping!(db, Numbered, eq(Numbered::Public), "INTEGER", numbers),
            [2, 3]
        );
    }
}

#[tokio::test]
async fn a_uuid_as_text_or_an_unusual_true_does_not_escape_a_cannot() {
    for mut db in Database::all(1).await {
        if db.dialect == Dialect::Postgres {
            continue;
        }
        let tokens = ["'00000000-0000-0000-0000-000000000000'", "NULL"];
        for column in ["CHAR(36)", "BINARY(36)"] {
            assert_eq!(escaping!(db, Uuid, eq(Uuid::nil()), column, tokens), [1]);
        }
        assert_eq!(
            escaping!(db, bool, eq(true), "BOOLEAN", ["0", "1", "2", "-1"]),
            [0]
        );
        assert_eq!(
            escaping!(db, bool, eq(true), "TEXT", ["'true'", "'t'", "NULL"]),
            [2]
        );
        assert_eq!(escaping!(db, i64, gt(5), "TEXT", ["'many'", "NULL"]), [1]);
    }
}

#[tokio::test]
async fn sqlite_lists_no_time_that_it_may_misread() {
    let mut db = Database::all(1).await.remove(0);
    let midnight: NaiveDateTime = "2024-01-01T00:00:00".parse().unwrap();
    let times = [
        "'2023-12-31 23:59:59.999999'",
        "'2023-12-31T23:59:59.9999'",
        "'2024-01-01 00:00:00'",
        "1704067201",
        "1704067201000",
        "2460000.5",
        "'01/02/2024'",
        "'2024-01-01 00:30:00+01:00'",
    ];
    assert_eq!(
        escaping!(db, NaiveDateTime, gte(midnight), "DATETIME", times),
        [0, 1]
    );
    // As a time, the second is not midnight, and so would not be that day.
    let days = ["'2023-12-31'", "'2024-01-01 12:00:00'", "'2024-01-01'"];
    assert_eq!(
        escaping!(db, NaiveDate, eq(midnight.date()), "DATE", days),
        [0]
    );
}
