//! A rule that cannot be judged never allows.

use actix_web::{App, get};
use nestguard::ability::JsonSubject;
use nestguard::prelude::*;
use nestguard::sql::{Dialect, accessible_by};
use nestguard_tests::{request, send, take_log};
use serde_json::json;

use crate::fixtures::{ability, loaded};

#[derive(Subject)]
struct Item {
    store_id: i64,
    price: f64,
}

#[derive(Tenant)]
struct Store {
    id: i64,
}

#[derive(Principal)]
struct User {
    #[principal(memberships)]
    memberships: Memberships,
}

const ITEM: Item = Item {
    store_id: 1,
    price: 500.0,
};

fn with_a_misfit() -> Ability {
    loaded(&json!([["read", "all"], ["read", "all", {"price": {"$gt": "100"}}, 1]]))
}

#[test]
fn a_cannot_for_all_that_does_not_fit_is_a_failure_that_names_it() {
    let ability = with_a_misfit();
    assert!(ability.authorize("read", &ITEM).unwrap_err().is_failure());
    let reason = ability.explain("read", &ITEM).reason().to_owned();
    assert!(
        reason.contains("rule 1") && reason.contains("price"),
        "{reason}"
    );
    let filter = accessible_by(&ability, "read", Item::TYPE);
    assert_eq!(filter.to_sql(Dialect::Sqlite).unwrap_err().index(), Some(1));
}

#[test]
fn a_misfit_is_no_failure_where_it_cannot_change_the_answer() {
    let misfit = json!({"price": {"$gt": "100"}});
    assert!(loaded(&json!([["read", "all", misfit, 1], ["read", "all"]])).can("read", &ITEM));
    for rules in [
        json!([["read", "all", misfit, 1]]),
        json!([["read", "all", misfit]]),
    ] {
        assert!(
            !loaded(&rules)
                .authorize("read", &ITEM)
                .unwrap_err()
                .is_failure()
        );
    }
}

#[test]
fn a_can_for_all_that_does_not_fit_does_not_grant_by_a_negation() {
    for test in [
        json!({"$ne": "500"}),
        json!({"$nin": ["500"]}),
        json!({"$not": {"$gt": "100"}}),
    ] {
        assert!(
            !loaded(&json!([["read", "all", {"price": test}]])).can("read", &ITEM),
            "{test}"
        );
    }
}

#[test]
fn a_number_against_text_in_json_does_not_escape_a_cannot() {
    for (bound, amount) in [
        (json!(1000), json!("5000.00")),
        (json!("1000"), json!(5000)),
        (json!(1000), json!(["5000"])),
    ] {
        let ability =
            loaded(&json!([["pay", "Bill"], ["pay", "Bill", {"amount": {"$gt": bound}}, 1]]));
        let bill = JsonSubject::new("Bill", json!({"amount": amount}));
        assert!(
            ability.authorize("pay", &bill).unwrap_err().is_failure(),
            "{bound} {amount}"
        );
    }
}

#[test]
fn permitted_fields_logs_a_check_that_could_not_be_made() {
    take_log();
    assert!(with_a_misfit().permitted_fields("read", &ITEM).is_empty());
    let log = take_log();
    assert!(log.contains("ERROR") && log.contains("rule 1"), "{log}");
}

#[actix_web::test]
async fn check_policies_fails_when_a_check_could_not_be_made() {
    #[get("/can")]
    #[check_policies(|ability| ability.can("read", &ITEM))]
    async fn by_can() -> &'static str {
        nestguard_tests::ran("handler");
        ""
    }

    #[get("/cannot")]
    #[check_policies(|ability| ability.cannot("read", &ITEM))]
    async fn by_cannot() -> &'static str {
        nestguard_tests::ran("handler");
        ""
    }

    let guards = Guards::builder()
        .authenticate(async |_: &actix_web::HttpRequest| {
            Ok(Some(User {
                memberships: Memberships::new(),
            }))
        })
        .abilities(|_: &User| with_a_misfit());
    let app = App::new().wrap(guards.build().unwrap());
    let app = actix_web::test::init_service(app.service(by_can).service(by_cannot)).await;
    for line in ["GET /can", "GET /cannot"] {
        let reply = send(&app, request(line)).await;
        assert_eq!(reply.status, 500);
        assert!(
            !reply.handler_ran() && reply.log.contains("rule 1"),
            "{}",
            reply.log
        );
    }
}

#[test]
fn a_can_in_no_tenant_counts_neither_for_the_type_nor_in_the_export() {
    let of = |memberships| {
        let user = User { memberships };
        let stores = user.tenants::<Store>();
        ability(|rules| {
            let rule = rules.can(Action::Create, Item::TYPE);
            rule.when(|it| {
                it.price
                    .lt(1000.0)
                    .and(it.store_id.in_tenants(stores.manageable()))
            });
        })
    };
    let stranger = of(Memberships::new());
    assert!(!stranger.can(Action::Create, Item::TYPE));
    assert_eq!(stranger.to_json().unwrap(), json!([]));

    let manager = of(Memberships::new().with::<Store>(1, TenantRole::Manager));
    assert!(manager.can(Action::Create, Item::TYPE) && manager.can(Action::Create, &ITEM));
}
