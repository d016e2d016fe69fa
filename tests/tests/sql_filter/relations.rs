//! Rules that reach into other tables.

use fastrand::Rng;
use nestguard::sql::{Dialect, accessible_by};
use nestguard::{Ability, Action, Subject};
use serde_json::json;

use crate::database::Database;
use crate::papers::{self, Paper, World};

async fn assert_agrees(database: &mut Database, papers: &[Paper], ability: &Ability) -> usize {
    let allowed = papers
        .iter()
        .filter(|it| match ability.authorize(Action::Read, it) {
            Err(refusal) if refusal.is_failure() => panic!("{refusal:?}"),
            result => result.is_ok(),
        });
    let allowed: Vec<_> = allowed.map(|it| it.id).collect();
    let (filter, dialect) = (
        accessible_by(ability, Action::Read, Paper::TYPE),
        database.dialect,
    );

    let condition = filter.to_condition(dialect).unwrap();
    assert_eq!(
        database.select_from("rel_papers", condition).await.unwrap(),
        allowed,
        "{dialect:?} {ability:?}"
    );
    let sql = filter.table("p").to_sql(dialect).unwrap();
    assert_eq!(
        database.select_parts("rel_papers AS p", &sql).await,
        allowed,
        "{sql:?}"
    );
    allowed.len()
}

#[tokio::test]
async fn generated_rules_about_relations_select_the_rows_that_can_accepts() {
    const ABILITIES: u64 = 600;
    let world = World::new();
    let papers = world.load();
    for mut database in Database::all(1).await {
        for statement in world.script() {
            database.execute(&statement).await;
        }
        if database.dialect == Dialect::Postgres {
            // With no statistics, it takes these queries for huge ones, and compiles each for a second.
            database
                .execute(&format!("ANALYZE {}", papers::TABLES.join(", ")))
                .await;
        }
        let mut split = 0;
        for seed in 0..ABILITIES {
            let ability = papers::ability(&mut Rng::with_seed(seed));
            if let Err(error) =
                accessible_by(&ability, Action::Read, Paper::TYPE).to_sql(database.dialect)
            {
                assert!(error.to_string().contains("inside `$elemMatch`"), "{error}");
                continue;
            }
            split += u64::from(
                (1..papers.len()).contains(&assert_agrees(&mut database, &papers, &ability).await),
            );
        }
        assert!(
            split > ABILITIES / 2,
            "only {split} abilities split the rows"
        );

        let deepest = json!([["read", "Paper"], ["read", "Paper", {"reviews.reviewer.papers.team.parent.score": 1}, 1]]);
        assert_agrees(
            &mut database,
            &papers,
            &Ability::from_json(deepest.to_string()).unwrap(),
        )
        .await;
        for table in papers::TABLES {
            database.execute(&format!("DROP TABLE {table}")).await;
        }
    }
}

#[test]
fn tests_of_one_related_record_share_a_subquery() {
    let ability = Ability::from_json(
        r#"[["read", "Paper", {"team": {"$ne": null}, "team.id": 1, "team.score": 2}]]"#,
    )
    .unwrap();
    let sql = accessible_by(&ability, Action::Read, Paper::TYPE)
        .to_sql(Dialect::Postgres)
        .unwrap()
        .text();
    assert_eq!(
        (sql.matches("EXISTS").count(), sql.contains("JOIN")),
        (1, false),
        "{sql}"
    );
}

#[test]
fn a_dotted_path_through_a_list_works_where_exists_can_say_it() {
    for conditions in [
        json!({"reviews.score": {"$all": [1, 2]}}),
        json!({"editors.score": {"$exists": false}}),
        json!({"editors.papers": {"$elemMatch": {"score": 1}}}),
    ] {
        let rules = json!([["read", "Paper", conditions]]).to_string();
        let ability = Ability::from_json(rules).unwrap();
        let sql = accessible_by(&ability, Action::Read, Paper::TYPE).to_sql(Dialect::Sqlite);
        assert!(sql.unwrap().text().contains("EXISTS"));
    }
}

#[test]
fn what_sql_cannot_say_of_a_relation_is_an_error() {
    for (conditions, cause) in [
        (json!({"reviews.0.score": 1}), "no order"),
        (
            json!({"reviews.score": {"$elemMatch": {"$gt": 1}}}),
            "inside `$elemMatch`",
        ),
        (
            json!({"reviews.score": {"$all": []}}),
            "inside `$elemMatch`",
        ),
        (
            json!({"reviews.reviewer.score": {"$exists": false}}),
            "inside `$elemMatch`",
        ),
        (
            json!({"team.parent.parent.parent.parent.parent.id": 1}),
            "more than 5 relations",
        ),
    ] {
        let ability =
            Ability::from_json(json!([["read", "Paper", conditions]]).to_string()).unwrap();
        let error = accessible_by(&ability, Action::Read, Paper::TYPE)
            .to_sql(Dialect::Sqlite)
            .unwrap_err();
        assert!(
            error.index() == Some(0) && error.to_string().contains(cause),
            "{error}"
        );
    }
    let ability = Ability::from_json(r#"[["read", "Team", {"parent.id": 1}]]"#).unwrap();
    let filter = accessible_by(&ability, Action::Read, papers::Team::TYPE);
    assert!(
        filter
            .to_sql(Dialect::Sqlite)
            .unwrap_err()
            .to_string()
            .contains("#[subject(table")
    );
    filter.table("rel_teams").to_sql(Dialect::Sqlite).unwrap();
}
