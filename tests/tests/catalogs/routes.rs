//! Stored roles on routes, and the current tenant.

use actix_web::{App, HttpRequest, test, web};
use nestguard::ability::RuleTemplate;
use nestguard::prelude::*;
use nestguard::routes::get;
use nestguard::sql::Dialect;
use nestguard::testing::{Access, Audit};
use nestguard::{CurrentTenant, GuardsBuilder, TenantIds};
use nestguard_tests::{Reply, ran, request, send};
use serde_json::json;

use crate::world::*;

impl LoadModel for Order {
    type Key = i64;
    const PARAM: Option<&'static str> = Some("order");

    async fn load(id: i64, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        Ok(Some(order(id)))
    }
}

macro_rules! routes {
    ($($(#[$attribute:meta])* $name:ident($($argument:tt)*);)*) => {
        $($(#[$attribute])* async fn $name($($argument)*) -> &'static str { handled() })*

        fn routes(config: &mut web::ServiceConfig) {
            $(config.service($name);)*
        }
    };
}

routes! {
    #[get("/admin")] #[roles(AppRole::Admin)] admin();
    #[get("/owner/{id}")] #[tenant_roles(Store, "id", TenantRole::Owner)] owner();
    #[get("/viewer/{id}")] #[tenant_roles(Store, "id", "stored:viewer")] viewer();
    #[get("/refund/{id}/{order}")] #[tenant_permissions(Store, "id", "orders.refund", any("orders.view", "x"))] refund(_order: Model<Order>);
    #[get("/current/{order}")] #[tenant_permissions(Store, current, "orders.refund")] current(_order: Model<Order>, _store: CurrentTenant<Store>);
    #[get("/argument/{order}")] argument(_order: Model<Order>, _store: CurrentTenant<Store>);
    #[get("/branch/{order}")] #[any_rule(roles(AppRole::Admin), tenant_roles(Store, current, TenantRole::Owner))] branch(_order: Model<Order>);
}

fn handled() -> &'static str {
    ran("handler");
    "handled"
}

#[get("/list")]
async fn list(gate: Gate, store: CurrentTenant<Store>) -> Result<String, Refusal> {
    let sql = gate
        .accessible_by(Action::Read, Order::TYPE)
        .await?
        .to_sql(Dialect::Postgres)?;
    Ok(format!("{} {:?}", *store, sql.values()))
}

/// Has the role globally and in store 1, and is a viewer of store 2. `!` trusts its name.
fn user(name: &str) -> User {
    let role = match name.strip_prefix('!') {
        Some(name) => catalog().trust_names().role(name),
        None => catalog().role(name),
    };
    let role = role.unwrap();
    let memberships = Memberships::new()
        .with::<Store>(1, role.clone())
        .with::<Store>(2, TenantRole::Viewer);
    User {
        roles: vec![role],
        memberships,
    }
}

fn without_finder() -> GuardsBuilder {
    let identify = async |request: &HttpRequest| {
        Ok(request
            .headers()
            .get("x-user")
            .map(|it| user(it.to_str().unwrap())))
    };
    Guards::builder()
        .discover_in(module_path!())
        .authenticate(identify)
        .strict()
        .abilities(|_: &User| {
            let bind =
                |rules, store| RuleTemplate::from_json(rules)?.bind_in::<Store>(store, &json!({}));
            ability([
                bind(r#"[["read", "Order"]]"#, 1),
                bind(r#"[["read", "Order", {"note": {"$regex": "a"}}, 1]]"#, 2),
            ])
        })
}

fn guards() -> Guards {
    let guards = without_finder().current_tenant::<Store>(async |ctx| {
        ran("find");
        tokio::task::yield_now().await;
        match ctx
            .request()
            .headers()
            .get("host")
            .unwrap()
            .to_str()
            .unwrap()
        {
            "down" => Err(std::io::Error::other("the database is down").into()),
            host => Ok(host.parse().ok()),
        }
    });
    guards.build().unwrap()
}

async fn ask(who: &str, host: &str, path: &str) -> Reply {
    let plain = async |_: Model<Order>, _: CurrentTenant<Store>, _: CurrentTenant<Store>| handled();
    let app = App::new().wrap(guards()).configure(routes).service(list);
    let app = test::init_service(app.route("/plain/{order}", web::get().to(plain))).await;
    let request = request(&format!("GET {path}")).insert_header(("host", host));
    send(
        &app,
        if who.is_empty() {
            request
        } else {
            request.insert_header(("x-user", who))
        },
    )
    .await
}

async fn assert(who: &str, host: &str, path: &str, status: u16) -> Reply {
    let reply = ask(who, host, path).await;
    assert_eq!(
        (reply.status, reply.handler_ran()),
        (status, status == 200),
        "{who} {host} {path}"
    );
    reply
}

#[actix_web::test]
async fn a_stored_role_gains_nothing_by_its_name_unless_names_are_trusted() {
    for (who, path, status) in [
        ("admin", "/admin", 403),
        ("admin", "/owner/3", 403),
        ("owner", "/owner/1", 403),
        ("!admin", "/admin", 200),
        ("!owner", "/owner/1", 200),
        ("clerk", "/viewer/1", 200),
        ("clerk", "/viewer/2", 403),
    ] {
        assert(who, "", path, status).await;
    }
    let boss = user("owner");
    assert!(!boss.tenant(&Store { id: 1 }).can_manage());
    assert_eq!(
        boss.tenants::<Store>().manageable(),
        TenantIds::Only(vec![])
    );

    let clerk = user("clerk");
    let stores = clerk.tenants::<Store>();
    for ids in [
        stores.with_role(catalog().role("viewer").unwrap()),
        stores.with_permission("orders.view"),
    ] {
        assert_eq!(ids, TenantIds::Only(vec![1]));
    }
}

#[actix_web::test]
async fn a_permission_counts_only_in_its_tenant() {
    for (who, path, status) in [
        ("clerk", "/refund/1/11", 200),
        ("clerk", "/refund/1/21", 404),
        ("clerk", "/refund/2/21", 403),
        ("viewer", "/refund/1/11", 403),
        ("", "/refund/1/11", 401),
    ] {
        assert(who, "", path, status).await;
    }
    let log = ask("viewer", "", "/refund/1/11").await.log;
    assert!(
        log.contains("tenant permissions: needs all of [orders.refund"),
        "{log}"
    );
}

#[actix_web::test]
async fn the_current_tenant_is_found_once_must_be_joined_and_holds_records() {
    for route in ["current", "argument", "plain", "branch"] {
        let who = if route == "branch" { "!owner" } else { "clerk" };
        for (host, order, status) in [
            ("1", 11, 200),
            ("1", 21, 404),
            ("3", 31, 403),
            ("www", 11, 403),
            ("down", 11, 500),
        ] {
            let reply = assert(who, host, &format!("/{route}/{order}"), status).await;
            assert_eq!(
                reply.trail.iter().filter(|it| *it == "find").count(),
                1,
                "{route} {host}"
            );
        }
        assert!(
            assert("", "1", &format!("/{route}/11"), 401)
                .await
                .trail
                .is_empty()
        );
    }
    assert("clerk", "2", "/current/21", 403).await;
    assert("clerk", "2", "/argument/21", 200).await;
    assert("!admin", "1", "/branch/21", 404).await;
    assert("!admin", "www", "/branch/21", 404).await;
}

#[actix_web::test]
async fn a_filter_is_held_to_the_current_tenant_whatever_another_has_written() {
    assert_eq!(
        ask("clerk", "1", "/list").await.body,
        "1 [Integer(1), Integer(1)]"
    );
}

#[actix_web::test]
async fn the_set_up_and_the_audit_know_of_it() {
    assert!(
        without_finder()
            .build()
            .unwrap_err()
            .to_string()
            .contains("add `.current_tenant::<Store>(..)`")
    );

    let app = test::init_service(App::new().wrap(guards()).configure(routes)).await;
    let audit = Audit::of(&app).await;
    audit.assert_covered();
    assert_eq!(
        audit.route("GET", "/argument/{order}").unwrap().rules()[0],
        "tenant roles: needs any in the current Store"
    );
    let table = Audit::access(&app)
        .user("clerk", user("clerk"))
        .user("viewer", user("viewer"))
        .run()
        .await;
    let access = ["clerk", "viewer"].map(|who| table.get("GET", "/current/{order}", who).unwrap());
    assert_eq!(access, [Access::DependsOnRecord, Access::Refused(403)]);
}

/// A released program may have a type of that name.
mod namesake {
    use super::*;

    type CurrentTenant<T> = web::Path<T>;

    #[get("/{id}")]
    #[public]
    async fn own(id: CurrentTenant<i64>) -> String {
        id.to_string()
    }

    #[actix_web::test]
    async fn another_type_of_that_name_is_left_alone() {
        let app = test::init_service(App::new().wrap(guards()).service(own)).await;
        assert_eq!(send(&app, request("GET /7")).await.body, "7");
    }
}
