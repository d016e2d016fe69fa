//! Nothing about a tenant outlives, or leaks out of, its request.

use actix_web::{get, test, web};
use futures_util::future::join_all;
use nestguard::prelude::*;
use nestguard_tests::{FORBIDDEN, ran, take_trail};
use tokio::task::yield_now;

use super::world::*;
use crate::harness::*;

#[derive(Subject)]
struct Ledger {
    store_id: i64,
}

impl LoadModel for Ledger {
    type Key = i64;

    async fn load(store_id: i64, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        ran("load");
        yield_now().await;
        Ok(Some(Self { store_id }))
    }
}

async fn abilities(user: &User) -> Ability {
    yield_now().await;
    let mut rules = Ability::builder();
    let stores = user.tenants::<Store>().viewable();
    rules
        .can(Action::Read, Ledger::TYPE)
        .when(|it| it.store_id.in_tenants(stores));
    rules.build()
}

#[get("/ledgers/{ledger}")]
#[tenant_roles(Store, "ledger", TenantRole::Viewer)]
#[can("read", ledger)]
async fn show(ledger: Model<Ledger>, user: CurrentUser<User>, gate: Gate) -> String {
    yield_now().await;
    let ledgers = [1, 2].map(|store_id| Ledger { store_id });
    let answers = gate.answers_for_each(["read"], &ledgers).await.unwrap();
    let readable: Vec<_> = answers.iter().map(|it| it.get("read").unwrap()).collect();
    let stores = user.tenants::<Store>().viewable();
    handled(format!("{} {stores:?} {readable:?}", ledger.store_id))
}

async fn app() -> impl Client {
    let routes = |config: &mut web::ServiceConfig| {
        config.service(show);
    };
    serve(guards(module_path!()).abilities(abilities), routes).await
}

#[actix_web::test]
async fn interleaved_requests_of_two_tenants_on_one_worker_never_mix() {
    let app = app().await;
    let cases = [
        (1, 1, "1 Only([1]) [true, false]"),
        (2, 2, "2 Only([2]) [false, true]"),
        (1, 2, FORBIDDEN),
        (2, 1, FORBIDDEN),
    ];
    let mut random = fastrand::Rng::with_seed(5);
    // Later rounds run on what the worker kept from earlier ones.
    for _ in 0..4 {
        let mut batch = cases.repeat(6);
        random.shuffle(&mut batch);
        let requests = batch.iter().map(|(own, asked, _)| {
            let request = request_as(
                &format!("store {own} owner"),
                &format!("GET /ledgers/{asked}"),
            );
            test::call_and_read_body(&app, request.to_request())
        });
        for (body, (.., expected)) in join_all(requests).await.iter().zip(&batch) {
            assert_eq!(body, expected);
        }
        // All were under way before any reached its handler.
        assert_eq!(take_trail(), [["load"; 12], ["handler"; 12]].concat());
    }
}

#[actix_web::test]
async fn a_revoked_membership_is_gone_on_the_next_request() {
    let app = app().await;
    app.ask("store 1 owner", "GET /ledgers/1")
        .await
        .assert_allowed();
    app.ask("nobody", "GET /ledgers/1")
        .await
        .assert_refused(FORBIDDEN);
}
