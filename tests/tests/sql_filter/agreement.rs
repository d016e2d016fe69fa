use chrono::{DateTime, Utc};
use fastrand::Rng;
use nestguard::sql::{Dialect, accessible_by};
use nestguard::{Ability, Action, All, Subject};
use serde_json::json;

use crate::database::Database;
use crate::generate;
use crate::row::{Row, UserId};

#[tokio::test]
async fn generated_rules_select_the_rows_that_can_accepts() {
    const ABILITIES: u64 = 500;
    for mut database in Database::all(80).await {
        let mut split = 0;
        for seed in 0..ABILITIES {
            let ability = generate::ability(&mut Rng::with_seed(seed));
            assert_eq!(ability.error(), None);
            if let Err(error) =
                accessible_by(&ability, Action::Read, Row::TYPE).to_sql(database.dialect)
            {
                // Only an operand that does not fit its field may stand in the way.
                assert!(error.to_string().contains("it holds"), "{error}");
                continue;
            }
            let allowed = database.assert_agrees(&ability).await;
            split += u64::from(allowed > 0 && allowed < database.rows.len());
        }
        assert!(
            split > ABILITIES * 2 / 5,
            "only {split} abilities split the rows"
        );
    }
}

#[tokio::test]
async fn no_rule_and_an_empty_list_select_no_row() {
    let mut empty = Ability::builder();
    empty
        .can(Action::Read, Row::TYPE)
        .when(|row| row.id.is_in(0..0));
    let empty = empty.build();
    for mut database in Database::all(10).await {
        assert_eq!(database.assert_agrees(&Ability::default()).await, 0);
        assert_eq!(database.assert_agrees(&empty).await, 0);
    }
}

#[tokio::test]
async fn a_null_column_escapes_a_cannot_and_a_later_can_wins() {
    let mut rules = Ability::builder();
    rules.can(Action::Read, All);
    rules
        .cannot(Action::Read, Row::TYPE)
        .when(|row| row.pinned.eq(true));
    rules
        .can(Action::Read, Row::TYPE)
        .when(|row| row.owner_id.eq(UserId(1)));
    let ability = rules.build();
    for mut database in Database::all(200).await {
        let allowed =
            |row: &&Row| row.pinned != Some(true) || matches!(row.owner_id, Some(UserId(1)));
        let wanted = database.rows.iter().filter(allowed).count();
        assert_eq!(database.assert_agrees(&ability).await, wanted);
    }
}

#[tokio::test]
async fn a_column_that_the_table_lacks_is_an_error_and_not_a_string() {
    #[derive(Subject)]
    struct Misnamed {
        state: String,
    }

    let mut rules = Ability::builder();
    rules
        .can(Action::Read, Misnamed::TYPE)
        .when(|row| row.state.ne("secret"));
    let ability = rules.build();
    for mut database in Database::all(3).await {
        let filter = accessible_by(&ability, Action::Read, Misnamed::TYPE);
        let selected = database
            .select(filter.to_condition(database.dialect).unwrap())
            .await;
        assert!(selected.unwrap_err().to_string().contains("state"));
    }
}

#[tokio::test]
async fn values_that_only_one_database_has_compare_as_in_memory() {
    let noon: DateTime<Utc> = "2024-01-01T12:00:00Z".parse().unwrap();
    let mut rules = Ability::builder();
    rules
        .can(Action::Read, Row::TYPE)
        .when(|row| row.created.eq(noon).and(!row.rating.gt(1.0)));
    let ability = rules.build();
    for mut database in Database::all(2).await {
        let (update, rating) = match database.dialect {
            Dialect::Sqlite => (
                "UPDATE items SET rating = NULL, created = iif(id, '2024-01-01 12:00:00', '2024-01-01T13:00:00.000+01:00')",
                None,
            ),
            Dialect::Postgres => (
                "UPDATE items SET rating = 'NaN', created = '2024-01-01T12:00:00Z'",
                Some(f64::NAN),
            ),
            _ => continue,
        };
        database.execute(update).await;
        for row in &mut database.rows {
            (row.created, row.rating) = (Some(noon), rating);
        }
        assert_eq!(database.assert_agrees(&ability).await, 2);
    }
}

#[tokio::test]
async fn the_edges_of_floats_compare_as_in_memory() {
    let mut abilities = Vec::new();
    for (wide, narrow) in [
        (f64::INFINITY, f32::INFINITY),
        (f64::MAX, f32::MAX),
        (0.1, 0.1),
    ] {
        for test in 0..6 {
            let mut rules = Ability::builder();
            rules.can(Action::Read, Row::TYPE);
            rules
                .cannot(Action::Read, Row::TYPE)
                .when(|row| match test {
                    0 => row.rating.eq(wide),
                    1 => row.rating.lt(wide),
                    2 => row.rating.gt(wide),
                    3 => row.weight.eq(narrow),
                    4 => row.weight.lt(narrow),
                    _ => row.weight.gt(narrow),
                });
            abilities.push(rules.build());
        }
    }
    for mut database in Database::all(3).await {
        // SQLite keeps the double 0.1 for an `f32`, and MySQL has no infinity.
        let mut values = vec![("0.1", 0.1, "0.1", 0.1)];
        values.push((
            "1.7976931348623157e308",
            f64::MAX,
            "3.4028234663852886e38",
            f32::MAX,
        ));
        values.push(match database.dialect {
            Dialect::Sqlite => ("9e999", f64::INFINITY, "9e999", f32::INFINITY),
            Dialect::Postgres => ("'Infinity'", f64::INFINITY, "'Infinity'", f32::INFINITY),
            _ => ("0", 0.0, "0", 0.0),
        });
        for (id, (rating, wide, weight, narrow)) in values.into_iter().enumerate() {
            let update =
                format!("UPDATE items SET rating = {rating}, weight = {weight} WHERE id = {id}");
            database.execute(&update).await;
            (database.rows[id].rating, database.rows[id].weight) = (Some(wide), Some(narrow));
        }
        for ability in &abilities {
            database.assert_agrees(ability).await;
        }
    }
}

#[tokio::test]
async fn a_number_just_past_a_signed_column_is_not_rounded_into_it() {
    let past = 1_u64 << 63;
    for mut database in Database::all(80).await {
        for test in [json!({"$lt": past}), json!({"$in": [-1, past]})] {
            let rules = json!([["read", "Row", {"ownerId": test}]]).to_string();
            assert!(
                database
                    .assert_agrees(&Ability::from_json(rules).unwrap())
                    .await
                    > 0
            );
        }
    }
}

#[tokio::test]
async fn the_character_set_of_a_mysql_connection_lets_no_row_escape() {
    let rules = r#"[["read", "Row"], ["read", "Row", {"title": "café"}, 1]]"#;
    for mut database in Database::all(80).await {
        if database.dialect == Dialect::MySql {
            database
                .execute("SET character_set_connection = latin1")
                .await;
        }
        assert!(
            database
                .assert_agrees(&Ability::from_json(rules).unwrap())
                .await
                < 80
        );
    }
}
