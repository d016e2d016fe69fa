//! A role in each store, and orders that are held to their store.
//!
//! `curl -X POST -H 'x-user: manager' localhost:8080/stores/1/orders/10/refund`. Then try order 20,
//! which is in store 2, under each store.

use actix_web::{App, HttpRequest, HttpServer};
use nestguard::Within;
use nestguard::prelude::*;
use nestguard::routes::post;

#[derive(Tenant)]
struct Store {
    id: i64,
}

#[derive(Principal)]
struct User {
    #[principal(memberships)]
    memberships: Memberships,
}

/// The one user manages store 1, and may only look at store 2.
async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    let memberships = Memberships::new()
        .with::<Store>(1, TenantRole::Manager)
        .with::<Store>(2, TenantRole::Viewer);
    Ok(request
        .headers()
        .contains_key("x-user")
        .then_some(User { memberships }))
}

#[derive(Within)]
struct Order {
    id: i64,
    #[within(Store)]
    store_id: i64,
}

impl LoadModel for Order {
    type Key = i64;

    async fn load(id: i64, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        let orders = [(10, 1), (20, 2)].map(|(id, store_id)| Self { id, store_id });
        Ok(orders.into_iter().find(|order| order.id == id))
    }
}

#[post("/stores/{store}/orders/{order}/refund")]
#[tenant_roles(Store, "store", TenantRole::Manager)]
async fn refund(order: Model<Order>) -> String {
    format!("refunded order {}", order.id)
}

fn guards() -> Result<Guards, nestguard::BuildError> {
    Guards::builder()
        .authenticate(identify)
        .deny_guests()
        .strict()
        .build()
}

#[actix_web::main]
async fn main() -> std::io::Result<()> {
    let guards = guards()?;
    let app = move || App::new().wrap(guards.clone()).service(refund);
    HttpServer::new(app).bind(("127.0.0.1", 8080))?.run().await
}

#[actix_web::test]
async fn another_stores_order_is_not_refunded_under_either_store() {
    use actix_web::test::{TestRequest, init_service};
    use nestguard::testing::send;

    let app = init_service(App::new().wrap(guards().unwrap()).service(refund)).await;
    let ask = async |store: i64, order: i64| {
        let request = TestRequest::post().uri(&format!("/stores/{store}/orders/{order}/refund"));
        send(
            &app,
            request.insert_header(("x-user", "manager")).to_request(),
        )
        .await
    };
    ask(1, 10).await.assert_allowed();
    ask(1, 20).await.assert_refused(404);
    ask(2, 20).await.assert_refused(403);
}
