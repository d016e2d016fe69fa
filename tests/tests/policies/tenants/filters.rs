//! From memberships, through an ability, to rows.

use nestguard::prelude::*;
use nestguard::sql::{Dialect, accessible_by};
use sea_query::{Query, SqliteQueryBuilder};
use sea_query_sqlx::SqlxBinder;
use sqlx::{AssertSqlSafe, Connection, SqliteConnection};
use uuid::Uuid;

use super::world::*;

#[derive(Subject)]
struct Order {
    id: i64,
    store_id: Option<i64>,
    team: String,
    organization: Uuid,
}

fn orders() -> [Order; 4] {
    let rows = [
        (1, Some(1), "rust", Uuid::nil()),
        (2, Some(2), "Rust", ACME),
        (3, Some(3), "go", Uuid::nil()),
        (4, None, "rust", ACME),
    ];
    rows.map(|(id, store_id, team, organization)| Order {
        id,
        store_id,
        team: team.into(),
        organization,
    })
}

fn abilities(user: &User) -> Ability {
    let stores = user.tenants::<Store>();
    let mut rules = Ability::builder();
    rules
        .can("read", Order::TYPE)
        .when(|o| o.store_id.in_tenants(stores.viewable()));
    rules
        .can("update", Order::TYPE)
        .when(|o| o.store_id.in_tenants(stores.manageable()));
    rules
        .can("delete", Order::TYPE)
        .when(|o| o.store_id.in_tenants(stores.with_role(TenantRole::Owner)));
    rules
        .can("pack", Order::TYPE)
        .when(|o| o.team.in_tenants(user.tenants::<Team>().viewable()));
    rules.can("bill", Order::TYPE).when(|o| {
        o.organization
            .in_tenants(user.tenants::<Organization>().viewable())
    });
    rules.build()
}

async fn database() -> sqlx::Result<SqliteConnection> {
    let mut db = SqliteConnection::connect("sqlite::memory:").await?;
    let schema = "CREATE TABLE orders (id INTEGER, store_id INTEGER, team TEXT, organization BLOB)";
    sqlx::query(schema).execute(&mut db).await?;
    for order in orders() {
        let insert = sqlx::query("INSERT INTO orders VALUES (?, ?, ?, ?)");
        let insert = insert.bind(order.id).bind(order.store_id).bind(order.team);
        insert.bind(order.organization).execute(&mut db).await?;
    }
    Ok(db)
}

/// The ids that SQLite selects, which must be those that the gate allows.
async fn rows(user: User, action: &str) -> Vec<i64> {
    let gate = guards(module_path!()).abilities(abilities).build_gate();
    let gate = gate.unwrap().for_user(user);

    let filter = accessible_by(gate.ability().await.unwrap(), action, Order::TYPE);
    let filter = filter.to_condition(Dialect::Sqlite).unwrap();
    let mut query = Query::select();
    query.column("id").from("orders").cond_where(filter);
    let (sql, values) = query
        .order_by("id", sea_query::Order::Asc)
        .build_sqlx(SqliteQueryBuilder);
    let query = sqlx::query_scalar_with(AssertSqlSafe(sql), values);
    let selected = query
        .fetch_all(&mut database().await.unwrap())
        .await
        .unwrap();

    for order in orders() {
        let allowed = gate.allows(action, &order).await.unwrap();
        assert_eq!(
            allowed,
            selected.contains(&order.id),
            "{action} {}",
            order.id
        );
    }
    selected
}

#[tokio::test]
async fn the_rows_are_those_of_the_tenants_in_which_the_role_is_held() {
    let user = || user("store 1 owner, store 2 manager, store 3 viewer");
    assert_eq!(rows(user(), "read").await, [1, 2, 3]);
    assert_eq!(rows(user(), "update").await, [1, 2]);
    assert_eq!(rows(user(), "delete").await, [1]);
}

#[tokio::test]
async fn no_membership_means_no_rows() {
    for who in ["nobody", "brand 1 owner", "admin, owner"] {
        for action in ["read", "update", "delete", "pack", "bill"] {
            assert!(rows(user(who), action).await.is_empty(), "{who} {action}");
        }
    }
}

#[tokio::test]
async fn string_and_uuid_ids_filter_too() {
    assert_eq!(rows(user("team rust viewer"), "pack").await, [1, 4]);
    assert_eq!(
        rows(user(&format!("organization {ACME} viewer")), "bill").await,
        [2, 4]
    );
}

#[tokio::test]
async fn all_tenants_selects_every_tenants_rows_at_its_own_level() {
    // Order 4 is in no store.
    assert_eq!(rows(user("operator"), "delete").await, [1, 2, 3]);
    assert_eq!(rows(user("auditor"), "read").await, [1, 2, 3]);
    assert_eq!(rows(user("auditor"), "pack").await, [1, 2, 3, 4]);
    assert_eq!(rows(user("auditor, store 2 manager"), "update").await, [2]);
}

#[tokio::test]
async fn a_hundred_thousand_memberships_fit_in_one_query() {
    let mut user = User::default();
    for id in 2..100_002 {
        user.memberships.insert::<Store>(id, TenantRole::Viewer);
    }
    assert_eq!(rows(user, "read").await, [2, 3]);
}
