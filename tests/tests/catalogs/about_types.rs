//! A tenant's rules in a question about the type, as a route that creates a record asks it.

use actix_web::test::init_service;
use actix_web::{App, HttpRequest};
use nestguard::ability::RuleTemplate;
use nestguard::prelude::*;
use nestguard::routes::post;
use nestguard::testing::{Access, Audit};
use nestguard_tests::{ran, request, send};
use serde_json::json;

use crate::world::*;

impl LoadModel for Store {
    type Key = i64;

    async fn load(id: i64, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        if id < 0 {
            return Err(std::io::Error::other("the database is down").into());
        }
        Ok((id < 9).then_some(Self { id }))
    }
}

/// Each word is a rule about creating orders. Its digit is its store, and 0 is for all. It is a `cannot`
/// with `-`, and has a condition with `?`.
fn of_rules(words: &str) -> Ability {
    ability(words.split(' ').map(|word| {
        let condition = word.contains('?').then(|| json!({"note": "x"}));
        let rule = json!([{"action": "create", "subject": "Order", "conditions": condition, "inverted": word.contains('-')}]);
        let template = RuleTemplate::from_json(rule.to_string())?;
        match word.trim_matches(['-', '?']).parse().unwrap() {
            0 => template.bind(&json!({})),
            store => template.bind_in::<Store>(store, &json!({})),
        }
    }))
}

#[test]
fn with_no_tenant_it_is_about_some_record_in_any() {
    for (rules, answer, deciding) in [
        ("1", true, Some(0)),
        ("1 -1", false, Some(1)),
        ("1 -1 1?", true, Some(2)),
        ("1 -1?", true, Some(0)),
        ("2 1 -1", true, Some(0)),
        ("0 -1", true, Some(0)),
        ("1 -0", false, Some(1)),
        ("-1? -1", false, None),
    ] {
        let ability = of_rules(rules);
        let rule = ability.deciding_rule(Action::Create, Order::TYPE, None);
        assert_eq!(
            (
                ability.can(Action::Create, Order::TYPE),
                rule.map(|it| it.index())
            ),
            (answer, deciding),
            "{rules}"
        );
    }
}

fn handled() -> &'static str {
    ran("handler");
    "handled"
}

#[post("/rule/{id}")]
#[tenant_roles(Store, "id", TenantRole::Viewer)]
#[can("create", Order)]
async fn by_rule() -> &'static str {
    handled()
}

#[post("/branch/{store}")]
#[any_rule(roles(AppRole::Admin), can("create", Order))]
async fn by_branch(_store: Model<Store>) -> &'static str {
    handled()
}

#[post("/gate/{store}")]
async fn by_gate(gate: Gate, _store: Model<Store>) -> Result<&'static str, Refusal> {
    gate.authorize(Action::Create, Order::TYPE).await?;
    Ok(handled())
}

#[post("/both/{one}/{other}")]
#[can("create", Order)]
async fn in_both(_one: Model<Store>, _other: Model<Store>) -> &'static str {
    handled()
}

fn viewer() -> User {
    let memberships = Memberships::new().with::<Store>(1, TenantRole::Viewer);
    User {
        roles: vec![],
        memberships,
    }
}

fn guards(rules: &'static str) -> Guards {
    let guards = Guards::builder()
        .discover_in(module_path!())
        .authenticate(async |_: &HttpRequest| Ok(Some(viewer())))
        .abilities(move |_: &User| of_rules(rules));
    guards.build().unwrap()
}

async fn is_let_in(rules: &'static str, path: &str) -> bool {
    let app = App::new().wrap(guards(rules));
    let app = init_service(app.service((by_rule, by_branch, by_gate, in_both))).await;
    let reply = send(&app, request(&format!("POST {path}"))).await;
    assert_eq!(
        reply.status,
        if reply.handler_ran() { 200 } else { 403 },
        "{}",
        reply.log
    );
    reply.handler_ran()
}

#[actix_web::test]
async fn on_a_route_only_the_rules_of_its_tenant_count() {
    for (rules, wanted) in [
        ("1", true),
        ("2", false),
        ("2 1 -1", false),
        ("0 -1", false),
        ("0 -1?", true),
        ("0 -2", true),
    ] {
        for path in ["/rule/1", "/branch/1", "/gate/1"] {
            assert_eq!(is_let_in(rules, path).await, wanted, "{rules} {path}");
        }
    }
    assert!(
        !is_let_in("1", "/branch/9").await,
        "a missing store gets the same 403"
    );
    for (rules, wanted) in [("0", true), ("1", false), ("0 -2", false)] {
        assert_eq!(is_let_in(rules, "/both/1/2").await, wanted, "{rules}");
    }
}

#[actix_web::test]
async fn a_tenant_that_cannot_be_loaded_is_a_failure() {
    let app = init_service(App::new().wrap(guards("1")).service(by_branch)).await;
    let reply = send(&app, request("POST /branch/-1")).await;
    assert_eq!((reply.status, reply.handler_ran()), (500, false));
}

#[actix_web::test]
async fn the_access_table_does_not_take_its_made_up_tenant_for_real() {
    let app = init_service(App::new().wrap(guards("7")).service(by_rule)).await;
    let table = Audit::access(&app).user("viewer", viewer()).run().await;
    assert_eq!(
        table.get("POST", "/rule/{id}", "viewer"),
        Some(Access::DependsOnRecord)
    );
}
