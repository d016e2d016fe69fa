//! Lists that are long enough to be sent as one parameter.

use nestguard::ability::{Condition, Fields};
use nestguard::sql::{Dialect, accessible_by};
use nestguard::{Ability, Action, Subject};
use uuid::Uuid;

use crate::database::Database;
use crate::row::{Row, UserId};
use crate::values::{TIMES, TOKENS};

fn forbidding<T: Subject>(condition: impl FnOnce(Fields<T>) -> Condition<T>) -> Ability {
    let mut rules = Ability::builder();
    rules.can(Action::Read, T::TYPE);
    rules.cannot(Action::Read, T::TYPE).when(condition);
    rules.build()
}

fn parameters<T: Subject>(ability: &Ability, dialect: Dialect) -> usize {
    let filter = accessible_by(ability, Action::Read, T::TYPE);
    filter.to_sql(dialect).unwrap().values().len()
}

fn words(last: &str) -> impl Iterator<Item = String> {
    let width = last.len();
    (100..599)
        .map(move |it| format!("{it:0width$}"))
        .chain([last.to_owned()])
}

#[tokio::test]
async fn five_hundred_ids_of_each_kind_are_one_parameter_and_forbid_their_rows() {
    let tokens = (1..500).map(Uuid::from_u128).chain([TOKENS[1]]);
    let abilities = [
        forbidding::<Row>(|it| it.owner_id.is_in((0..500).map(UserId))),
        forbidding::<Row>(|it| it.title.is_in(words("café"))),
        forbidding::<Row>(|it| it.token.is_in(tokens)),
    ];
    let first: chrono::NaiveDateTime = TIMES[1].parse().unwrap();
    let seconds = (0..500).map(|it| first + chrono::TimeDelta::seconds(it));
    let times = forbidding::<Row>(|it| it.seen.is_in(seconds));
    for mut database in Database::all(80).await {
        for ability in &abilities {
            assert_eq!(parameters::<Row>(ability, database.dialect), 1);
            assert!(database.assert_agrees(ability).await < 80);
        }
        assert!(database.assert_agrees(&times).await < 80);
    }
}

#[derive(Subject)]
struct Wide {
    name: String,
    size: u64,
}

#[tokio::test]
async fn a_long_string_or_a_huge_number_in_a_list_does_not_escape_a_cannot() {
    for mut database in Database::all(1).await {
        let is_mysql = database.dialect == Dialect::MySql;
        let (column, greatest) = if is_mysql {
            ("BIGINT UNSIGNED", u64::MAX)
        } else {
            ("BIGINT", u64::MAX / 2)
        };
        let names = [32, 33, 250, 251].map(|length| "x".repeat(length));
        let create = format!("CREATE TEMPORARY TABLE wide (id BIGINT, name TEXT, size {column})");
        database.execute(&create).await;
        for (id, name) in (0..).zip(&names) {
            let insert = format!(
                "INSERT INTO wide VALUES ({id}, '{name}', {})",
                greatest - id
            );
            database.execute(&insert).await;
        }

        for (id, name) in (0..).zip(&names) {
            let size = greatest - id;
            let in_a_list = forbidding::<Wide>(|it| it.size.is_in((0..499).chain([size])));
            assert_eq!(parameters::<Wide>(&in_a_list, database.dialect), 1);
            for ability in [
                forbidding::<Wide>(|it| it.name.is_in(words(name))),
                forbidding::<Wide>(|it| it.size.eq(size)),
                forbidding::<Wide>(|it| it.size.is_in([0, size])),
                in_a_list,
            ] {
                let filter = accessible_by(&ability, Action::Read, Wide::TYPE);
                let sql = filter.to_sql(database.dialect).unwrap();
                let others = (0..4).filter(|it: &i64| it.unsigned_abs() != id);
                assert_eq!(
                    database.select_parts("wide", &sql).await,
                    Vec::from_iter(others),
                    "{sql:?}"
                );
            }
        }
    }
}
