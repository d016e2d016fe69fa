//! Lists through the gate.

use std::net::IpAddr;

use actix_web::web;
use nestguard::ability::Preload;
use nestguard::prelude::*;
use nestguard::routes::get;
use nestguard::sql::{Dialect, Value};
use nestguard::{GuardsBuilder, Question, Within};
use sqlx::{AssertSqlSafe, Connection, SqliteConnection};

use crate::fixtures::{self, Role::*, *};

const IDS: [i64; 4] = [11, 12, 21, 22];

fn posts() -> [Post; 4] {
    IDS.map(|id| Post {
        id,
        store_id: id / 10,
        author: id % 10,
    })
}

fn guards() -> GuardsBuilder {
    fixtures::guards(module_path!()).abilities(|user: &User| {
        let mut rules = Ability::builder();
        rules
            .can(Action::Manage, Post::TYPE)
            .when(|post| post.author.eq(user.id));
        rules
            .cannot(Action::Manage, Post::TYPE)
            .when(|post| post.id.eq(22));
        rules.build()
    })
}

async fn listed(gate: &Gate, action: &str) -> Result<Vec<i64>, Refusal> {
    let sql = gate
        .accessible_by(action, Post::TYPE)
        .await?
        .to_sql(Dialect::Sqlite)?;
    let text = format!(
        "SELECT id FROM (SELECT value AS id, value / 10 AS store_id, value % 10 AS author
         FROM json_each('{IDS:?}')) WHERE {}",
        sql.text()
    );
    let query =
        sql.values()
            .iter()
            .fold(sqlx::query_scalar(AssertSqlSafe(text)), |query, value| {
                let Value::Integer(value) = value else {
                    panic!("{value:?}")
                };
                query.bind(value)
            });
    let mut db = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    Ok(query.fetch_all(&mut db).await.unwrap())
}

#[actix_web::test]
async fn the_filter_and_the_sql_agree_with_the_hooks() {
    let guards = guards()
        .before(
            |user: &User, question: &Question| match (user.id, question.name()) {
                (1, "banned") => Ok(Some(false)),
                (1, "gone") => Err(Rejection::new(410)),
                _ => Ok(user.is(Admin).then_some(true)),
            },
        )
        .after(|_: &User, name: &str, _: &Option<Decision>| (name == "lenient").then_some(true));
    let gate = guards.build_gate().unwrap();
    for (who, action, wanted) in [
        ("ann", "read", &[11, 21][..]),
        ("ann", "banned", &[]),
        ("ann", "gone", &[]),
        ("ann", "lenient", &[11, 12, 21]),
        ("bob", "read", &[12]),
        ("admin", "read", &IDS),
    ] {
        let gate = gate.for_user(user(who));
        let kept = gate.filter(action, posts()).await.unwrap();
        assert_eq!(
            Vec::from_iter(kept.iter().map(|it| it.id)),
            wanted,
            "{who} {action}"
        );
        assert_eq!(
            listed(&gate, action).await.unwrap(),
            wanted,
            "{who} {action}"
        );
    }
    assert_eq!(listed(&gate, "read").await.unwrap(), [0; 0]);
}

mod with_policy {
    use super::*;

    #[derive(Subject)]
    pub struct Memo;

    #[derive(Default)]
    struct MemoPolicy;

    #[policy(Memo)]
    impl MemoPolicy {
        fn view(&self, _: &User, _: &Memo) -> bool {
            false
        }
    }
}

#[actix_web::test]
async fn a_question_that_no_filter_could_agree_with_is_a_failure() {
    let guards = guards()
        .define("pin", |_: &User, post: &Post| match post.id {
            21 => Err(std::io::Error::other("the database is down")),
            _ => Ok(true),
        })
        .before(|_: &User, question: &Question| {
            (question.name() == "peek" && question.argument::<Post>().is_some()).then_some(false)
        });
    let gate = guards.build_gate().unwrap().for_user(user("ann"));
    for (refusal, words) in [
        (listed(&gate, "pin").await.unwrap_err(), "a named gate"),
        (
            listed(&gate, "peek").await.unwrap_err(),
            "a hook asks for the record",
        ),
        (
            gate.accessible_by("view", with_policy::Memo::TYPE)
                .await
                .unwrap_err(),
            "a policy",
        ),
        (
            gate.filter("pin", posts()).await.err().unwrap(),
            "the database is down",
        ),
    ] {
        assert!(
            refusal.cause().unwrap().to_string().contains(words),
            "{refusal:?}"
        );
    }
}

async fn answer(gate: Gate) -> Result<String, Refusal> {
    Ok(format!("{:?}", listed(&gate, "read").await?))
}

#[get("/rule/{store}")]
#[any_rule(roles(Admin), tenant_roles(Store, "store", TenantRole::Viewer))]
async fn by_rule(gate: Gate) -> Result<String, Refusal> {
    answer(gate).await
}

#[get("/model/{store}")]
async fn by_model(gate: Gate, _store: Model<Store>) -> Result<String, Refusal> {
    answer(gate).await
}

#[get("/move/{from}/{to}")]
#[tenant_roles(Store, "from", TenantRole::Viewer)]
async fn by_both(gate: Gate, _to: Model<Store>) -> Result<String, Refusal> {
    answer(gate).await
}

#[get("/none/{store}")]
async fn by_nothing(gate: Gate) -> Result<String, Refusal> {
    answer(gate).await
}

/// Its id is no `Scalar`.
#[derive(Tenant)]
struct Host {
    id: IpAddr,
}

#[derive(Subject, Within)]
struct Port {
    #[within(Host)]
    #[subject(skip)]
    host: IpAddr,
}

#[get("/{host}")]
#[tenant_roles(Host, "host", TenantRole::Viewer)]
async fn ports(gate: Gate) -> Result<&'static str, Refusal> {
    let _ = gate.accessible_by("read", Port::TYPE).await?;
    Ok(handled())
}

#[derive(Subject, Within)]
struct Reaction {
    #[within(Post)]
    post_id: i64,
}

#[get("/{post}")]
async fn reactions(gate: Gate, _post: Model<Post>) -> Result<String, Refusal> {
    let filter = gate.accessible_by("read", Reaction::TYPE).await?;
    Ok(filter.to_sql(Dialect::Sqlite)?.text())
}

#[actix_web::test]
async fn a_parent_that_is_no_tenant_does_not_narrow_the_filter() {
    let guards = guards().before(|_: &User, _: &str| Some(true));
    let app = serve(guards, |config| _ = config.service(reactions)).await;
    assert_eq!(app.ask("ann", "GET /11").await.body, "(TRUE)");
}

#[actix_web::test]
async fn a_filter_that_cannot_be_held_to_its_tenant_is_a_failure() {
    let app = serve(guards(), |config| _ = config.service(ports)).await;
    let reply = app.ask("admin", "GET /127.0.0.1").await;
    assert_eq!((reply.status, reply.handler_ran()), (500, false));
    assert!(reply.log.contains("derive `Scalar`"), "{}", reply.log);
}

#[actix_web::test]
async fn the_filter_is_held_to_the_tenant_that_the_route_established() {
    let guards = guards().before(|user: &User, _: &str| user.is(Admin).then_some(true));
    let app = serve(guards, |config| {
        config.service((by_rule, by_model, by_both, by_nothing));
        config.route(
            "/plain/{store}",
            web::get().to(async |gate: Gate, _: Model<Store>| answer(gate).await),
        );
    })
    .await;
    for (who, line, wanted) in [
        ("ann", "GET /rule/1", "[11]"),
        ("admin", "GET /rule/2", "[21, 22]"),
        ("admin", "GET /rule/x", "[]"),
        ("ann", "GET /model/s2", "[21]"),
        ("bob", "GET /model/s1", "[12]"),
        ("bob", "GET /model/s2", "[]"),
        ("ann", "GET /plain/s2", "[21]"),
        ("ann", "GET /move/1/s2", "[11]"),
        ("ann", "GET /none/1", "[11, 21]"),
    ] {
        assert_eq!(app.ask(who, line).await.body, wanted, "{who} {line}");
    }
}

#[actix_web::test]
async fn an_after_hooks_error_counts_for_the_rows_that_it_would_meet() {
    let hook = |_: &User, name: &str, so_far: &Option<Decision>| match (
        name,
        so_far.as_ref().map(Decision::is_allowed),
    ) {
        ("suspended" | "contrary", Some(true)) | ("hidden", None) => Err(Rejection::new(404)),
        _ => Ok((name == "contrary").then_some(true)),
    };
    let gate = guards()
        .after(hook)
        .build_gate()
        .unwrap()
        .for_user(user("ann"));
    for (action, wanted) in [("suspended", &[][..]), ("hidden", &[11, 21])] {
        let kept = gate.filter(action, posts()).await.unwrap();
        assert_eq!(Vec::from_iter(kept.iter().map(|it| it.id)), wanted);
        assert_eq!(listed(&gate, action).await.unwrap(), wanted);
    }
    assert!(listed(&gate, "contrary").await.unwrap_err().is_failure());
}

#[actix_web::test]
async fn an_after_hook_does_not_grant_past_a_cannot_that_could_not_be_judged() {
    #[derive(Subject)]
    struct Paper {
        reviewers: Preload<Vec<i64>>,
    }

    let guards = fixtures::guards(module_path!()).abilities(|user: &User| {
        let mut rules = Ability::builder();
        (rules.cannot(Action::Manage, Paper::TYPE)).when(|it| it.reviewers.contains(user.id));
        rules.build()
    });
    let lenient = |_: &User, name: &str, _: &Option<Decision>| Some(name == "read");
    let gate = guards
        .after(lenient)
        .build_gate()
        .unwrap()
        .for_user(user("ann"));
    for (action, reviewers, wanted) in [
        ("read", Preload::loaded(vec![2]), Some(true)),
        ("read", Preload::loaded(vec![1]), Some(false)),
        ("read", Preload::unloaded(), None),
        ("update", Preload::unloaded(), Some(false)),
    ] {
        assert_eq!(gate.allows(action, &Paper { reviewers }).await.ok(), wanted);
    }
}

#[actix_web::test]
async fn an_after_hook_lists_no_row_past_a_cannot_that_does_not_fit() {
    let misfit = r#"[["manage", "all", {"author": "ann"}, 1]]"#;
    let guards = fixtures::guards(module_path!())
        .abilities(move |_: &User| Ability::from_json(misfit))
        .after(|_: &User, name: &str, _: &Option<Decision>| (name == "read").then_some(true));
    let gate = guards.build_gate().unwrap().for_user(user("ann"));
    assert!(listed(&gate, "read").await.unwrap_err().is_failure());
    assert_eq!(listed(&gate, "update").await.unwrap(), [0; 0]);
}
