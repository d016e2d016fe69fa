//! Filters past the databases' limits on parameters and on the depth of an expression.

use nestguard::ability::Condition;
use nestguard::sql::{Dialect, accessible_by};
use nestguard::{Ability, Action, Subject};
use uuid::Uuid;

use crate::database::Database;
use crate::row::{Row, UserId};
use crate::values::TOKENS;

#[tokio::test]
async fn lists_of_100_000_ids_work_in_can_and_in_cannot() {
    let numbers = || 0..100_000_i64;
    let mut rules = Ability::builder();
    rules
        .can(Action::Read, Row::TYPE)
        .when(|row| row.id.is_in(numbers().map(|n| n * 3)));
    rules.can(Action::Read, Row::TYPE).when(|row| {
        let texts = ["café", "cafe ", "😀", "it's \"$1\" ? \\", ""].map(str::to_owned);
        row.title
            .is_in(numbers().map(|n| n.to_string()).chain(texts))
    });
    rules.can(Action::Read, Row::TYPE).when(|row| {
        let others = numbers().map(|n| Uuid::from_u64_pair(7, n.unsigned_abs()));
        row.token.is_in(others.chain([TOKENS[1]]))
    });
    rules.cannot(Action::Read, Row::TYPE).when(|row| {
        row.owner_id
            .is_in(numbers().chain([i64::MIN, 1 << 53]).map(UserId))
    });
    let ability = rules.build();
    for mut database in Database::all(1000).await {
        assert!((200..600).contains(&database.assert_agrees(&ability).await));
    }
}

#[tokio::test]
async fn thousands_of_rules_work_in_one_run_and_in_turns() {
    for run in [5000, 1] {
        let mut rules = Ability::builder();
        for n in 0..5000 {
            let rule = match n / run % 2 {
                0 => rules.can(Action::Read, Row::TYPE),
                _ => rules.cannot(Action::Read, Row::TYPE),
            };
            rule.when(|row| row.id.eq(n + 10));
        }
        let ability = rules.build();
        for mut database in Database::all(50).await {
            assert_eq!(
                database.assert_agrees(&ability).await,
                if run == 1 { 20 } else { 40 }
            );
        }
    }
}

#[test]
fn too_many_parameters_are_an_error_before_the_database_sees_them() {
    let mut rules = Ability::builder();
    for id in 0..30_001 {
        rules.can(Action::Read, Row::TYPE).when(|row| row.id.eq(id));
    }
    let ability = rules.build();
    let filter = accessible_by(&ability, Action::Read, Row::TYPE);
    assert_eq!(
        filter
            .to_condition(Dialect::Sqlite)
            .unwrap_err()
            .to_string(),
        "rule 0: cannot be an SQL filter: field \"id\": the filter needs more than 30000 \
         parameters; list ids in one `is_in`"
    );
}

fn nested(turns: i64) -> Ability {
    let mut rules = Ability::builder();
    rules.can(Action::Read, Row::TYPE).when(|row| {
        let turn = |inner: Condition<Row>, n| match n % 2 {
            0 => inner.or(row.id.eq(n)),
            _ => inner.and(row.id.ne(n)),
        };
        (0..turns).fold(row.id.eq(1), turn)
    });
    rules.build()
}

#[tokio::test]
async fn a_condition_works_up_to_the_depth_limit_and_is_an_error_past_it() {
    for mut database in Database::all(20).await {
        assert_eq!(database.assert_agrees(&nested(190)).await, 10);
    }
    let ability = nested(1000);
    let filter = accessible_by(&ability, Action::Read, Row::TYPE);
    let error = filter
        .to_condition(Dialect::Postgres)
        .unwrap_err()
        .to_string();
    assert!(
        error.starts_with("rule 0:") && error.contains("deeper than 200"),
        "{error}"
    );
}
