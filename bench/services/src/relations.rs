//! A page of 50 among a million papers, through a relation.

use anyhow::{Result, ensure};
use nestguard::ability::{Condition, Fields, Preload};
use nestguard::sql::{Dialect, Value, accessible_by};
use nestguard::{Ability, Action, Subject};
use tokio_postgres::{Client, NoTls};

const TABLES: &str = "
    CREATE TEMPORARY TABLE teams AS SELECT n::bigint AS id, (n % 2000)::bigint AS lead_id FROM generate_series(0, 9999) n;
    CREATE TEMPORARY TABLE papers AS
        SELECT n::bigint AS id, nullif(n % 10001, 10000)::bigint AS team_id FROM generate_series(1, 1000000) n;
    CREATE TEMPORARY TABLE reviews AS
        SELECT (n % 1000000 + 1)::bigint AS paper_id, (n % 4999)::bigint AS user_id FROM generate_series(1, 2000000) n;
    ALTER TABLE teams ADD PRIMARY KEY (id);
    ALTER TABLE papers ADD PRIMARY KEY (id);
    CREATE INDEX ON teams (lead_id);
    CREATE INDEX ON papers (team_id);
    CREATE INDEX ON reviews (paper_id);
    CREATE INDEX ON reviews (user_id);
    ANALYZE teams, papers, reviews";

const REVIEWED: &str = "EXISTS (SELECT 1 FROM reviews WHERE paper_id = papers.id AND user_id = $1)";
const LED: &str = "EXISTS (SELECT 1 FROM teams WHERE teams.id = team_id AND lead_id = $1)";
const USER: i64 = 7;

#[derive(Subject)]
#[subject(table = "papers")]
struct Paper {
    #[subject(belongs_to(table = "teams", key = "team_id"))]
    team: Preload<Option<Team>>,
    #[subject(has_many(table = "reviews", foreign_key = "paper_id"))]
    reviews: Preload<Vec<Review>>,
}

#[derive(Subject)]
struct Team {
    lead_id: i64,
}

#[derive(Subject)]
struct Review {
    user_id: i64,
}

fn reviewed(paper: Fields<Paper>) -> Condition<Paper> {
    paper.reviews.any(|it| it.user_id.eq(USER))
}

pub async fn run() -> Result<()> {
    let (db, connection) =
        tokio_postgres::connect(&std::env::var("NESTGUARD_POSTGRES_URL")?, NoTls).await?;
    tokio::spawn(connection);
    db.batch_execute(TABLES).await?;

    let mut rules = Ability::builder();
    rules.can("review", Paper::TYPE).when(reviewed);
    rules
        .can("lead", Paper::TYPE)
        .when(|it| it.team.has(|team| team.lead_id.eq(USER)));
    rules.can(Action::Read, Paper::TYPE);
    rules.cannot(Action::Read, Paper::TYPE).when(reviewed);
    let ability = rules.build();

    let unreviewed = format!("NOT {REVIEWED}");
    for (name, action, by_hand) in [
        ("has_many", "review", REVIEWED),
        ("belongs_to", "lead", LED),
        ("A `cannot` over has_many", "read", &unreviewed),
    ] {
        let filter = || -> Result<String> {
            let sql = accessible_by(&ability, action, Paper::TYPE).to_sql(Dialect::Postgres)?;
            ensure!(sql.values() == [Value::Integer(USER)]);
            Ok(sql.text())
        };
        ensure!(
            page(&db, &filter()?).await? == page(&db, by_hand).await?,
            "{name}: the pages differ"
        );
        let plan = db
            .query(
                &format!("EXPLAIN (COSTS OFF) {}", query(&filter()?)),
                &[&USER],
            )
            .await?;
        eprintln!(
            "{name}:\n{}",
            Vec::from_iter(plan.iter().map(|it| it.get::<_, &str>(0))).join("\n")
        );
        let ours = async || page(&db, &filter()?).await.map(drop);
        crate::compare(name, 500, ours, async || page(&db, by_hand).await.map(drop)).await?;
    }
    Ok(())
}

fn query(filter: &str) -> String {
    format!("SELECT id FROM papers WHERE {filter} ORDER BY id LIMIT 50")
}

async fn page(db: &Client, filter: &str) -> Result<Vec<i64>> {
    let rows = db.query(&query(filter), &[&USER]).await?;
    ensure!(rows.len() == 50);
    Ok(rows.iter().map(|it| it.get(0)).collect())
}
