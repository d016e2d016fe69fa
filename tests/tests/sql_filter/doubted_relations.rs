//! A related row that is missing, or that holds a value which we do not recognise.

use nestguard::ability::{Condition, Fields, Preload, Scalar};
use nestguard::sql::{Dialect, accessible_by};
use nestguard::{Ability, Action, Subject};

use crate::database::Database;

#[derive(Scalar)]
enum Light {
    Red,
    Green,
}

#[derive(Subject)]
struct Signal {
    id: i64,
    light: Light,
}

#[derive(Subject, sqlx::FromRow)]
#[subject(table = "tracks")]
struct Track {
    id: i64,
    #[sqlx(skip)]
    #[subject(has_many(table = "signals", foreign_key = "track_id"))]
    signals: Preload<Vec<Signal>>,
    #[sqlx(skip)]
    #[subject(belongs_to(table = "signals", key = "signal_id"))]
    first: Preload<Signal>,
    #[sqlx(skip)]
    #[subject(belongs_to(table = "signals", key = "signal_id"))]
    spare: Preload<Option<Signal>>,
}

/// Track 1 is red and 2 is green. 3 and 4 are neither, and 5 has no signal.
const SCRIPT: &str = "CREATE TEMPORARY TABLE tracks (id BIGINT, signal_id BIGINT);
    INSERT INTO tracks VALUES (1, 1), (2, 2), (3, 3), (4, 4), (5, 5);
    CREATE TEMPORARY TABLE signals (id BIGINT, track_id BIGINT, light TEXT);
    INSERT INTO signals VALUES (1, 1, 'Red'), (2, 2, 'Green'), (6, 2, 'Green'), (3, 3, 'RED'), (4, 4, NULL), (7, NULL, 'Red')";

/// As a `can`, and as a `cannot` of the opposite.
fn allowing(condition: fn(Fields<Track>) -> Condition<Track>) -> [Ability; 2] {
    let (mut granting, mut forbidding) = (Ability::builder(), Ability::builder());
    granting.can(Action::Read, Track::TYPE).when(condition);
    forbidding.can(Action::Read, Track::TYPE);
    (forbidding.cannot(Action::Read, Track::TYPE)).when(|it| !condition(it));
    [granting.build(), forbidding.build()]
}

#[tokio::test]
async fn a_related_value_that_is_not_recognised_neither_grants_nor_escapes_a_cannot() {
    let cases = [
        (
            allowing(|it| it.signals.any(|it| it.light.ne(Light::Red))),
            &[2][..],
        ),
        (
            allowing(|it| !it.signals.any(|it| it.light.eq(Light::Red))),
            &[2, 5],
        ),
        (
            allowing(|it| it.first.has(|it| it.light.ne(Light::Red))),
            &[2],
        ),
        (
            allowing(|it| !it.first.has(|it| it.light.eq(Light::Red))),
            &[2],
        ),
        (
            allowing(|it| it.spare.has(|it| it.light.ne(Light::Red))),
            &[2],
        ),
        (
            allowing(|it| !it.spare.has(|it| it.light.eq(Light::Red))),
            &[2, 5],
        ),
    ];
    for mut database in Database::all(1).await {
        database.execute(SCRIPT).await;
        for (abilities, wanted) in &cases {
            for ability in abilities {
                let filter = accessible_by(ability, Action::Read, Track::TYPE);
                let sql = filter.to_sql(database.dialect).unwrap();
                assert_eq!(
                    &database.select_parts("tracks", &sql).await,
                    wanted,
                    "{sql:?}"
                );
            }
        }
    }

    let green = || Signal {
        id: 2,
        light: Light::Green,
    };
    let track = Track {
        id: 2,
        signals: Preload::loaded(vec![green()]),
        first: Preload::loaded(green()),
        spare: Preload::loaded(Some(green())),
    };
    let mut abilities = cases.iter().flat_map(|it| &it.0);
    assert!(abilities.all(|it| it.can(Action::Read, &track)));
}

#[test]
fn parameters_inside_relations_count_towards_the_limit() {
    let mut rules = Ability::builder();
    for id in 0..30_001 {
        (rules.can(Action::Read, Track::TYPE)).when(|it| it.signals.any(|it| it.id.eq(id)));
    }
    let ability = rules.build();
    let error = accessible_by(&ability, Action::Read, Track::TYPE).to_sql(Dialect::Sqlite);
    assert!(error.is_err_and(|it| it.to_string().contains("more than 30000")));
}

#[tokio::test]
async fn a_row_of_sqlx_comes_with_its_relations_unloaded() {
    let pool = sqlx::SqlitePool::connect("sqlite::memory:").await.unwrap();
    let track: Track = sqlx::query_as("SELECT 1 AS id")
        .fetch_one(&pool)
        .await
        .unwrap();
    assert!(track.signals.is_unloaded());
}
