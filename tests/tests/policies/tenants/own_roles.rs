//! An application's own tenant roles.

use actix_web::{HttpRequest, get, web};
use nestguard::TenantIds;
use nestguard::prelude::*;
use nestguard_tests::FORBIDDEN;

use super::world::{Store, User};
use crate::harness::*;

#[derive(Clone, Copy, Role)]
enum Staff {
    #[role(permissions("till.open"))]
    Cashier,
    Stocker,
    #[role(includes(Cashier))]
    Supervisor,
    #[role(rename = "manager", includes(Supervisor, Stocker))]
    Boss,
}

fn in_store_1(role: impl nestguard::Role) -> User {
    let memberships = Memberships::new().with::<Store>(1, role);
    User {
        memberships,
        ..User::default()
    }
}

async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    Ok(caller(request).and_then(Staff::from_name).map(in_store_1))
}

#[get("/{store}/till")]
#[tenant_roles(Store, "store", Staff::Cashier)]
async fn till() -> String {
    handled("")
}

#[get("/{store}/stock")]
#[tenant_roles(Store, "store", Staff::Stocker, "supervisor")]
async fn stock() -> String {
    handled("")
}

#[actix_web::test]
async fn attributes_follow_the_enums_inheritance_and_take_any_listed_role() {
    let builder = Guards::builder()
        .authenticate(identify)
        .discover_in(module_path!());
    let routes = |config: &mut web::ServiceConfig| {
        config.service((till, stock));
    };
    let app = serve(builder, routes).await;
    for (place, own, other) in [
        ("till", "cashier", "stocker"),
        ("stock", "stocker", "cashier"),
    ] {
        for who in [own, "supervisor", "manager"] {
            app.ask(who, &format!("GET /1/{place}"))
                .await
                .assert_allowed();
            app.ask(who, &format!("GET /2/{place}"))
                .await
                .assert_refused(FORBIDDEN);
        }
        app.ask(other, &format!("GET /1/{place}"))
            .await
            .assert_refused(FORBIDDEN);
    }
}

#[test]
fn a_tenant_roles_permissions_hold_in_that_tenant_alone() {
    let user = in_store_1(Staff::Supervisor);
    assert!(user.tenant(&Store { id: 1 }).holds("till.open"));
    assert!(!user.tenant(&Store { id: 2 }).holds("till.open"));
    assert!(!user.holds("till.open") && !user.is(Staff::Supervisor));
}

#[test]
fn own_roles_manage_only_under_the_name_manager_or_owner() {
    let standing = |user: User| {
        let access = user.tenant(&Store { id: 1 });
        [access.can_view(), access.can_manage(), access.is_owner()]
    };
    assert_eq!(
        standing(in_store_1(Staff::Supervisor)),
        [true, false, false]
    );
    assert_eq!(standing(in_store_1(Staff::Boss)), [true, true, false]);
    assert_eq!(standing(in_store_1("owner")), [true; 3]);
}

#[test]
fn tenant_ids_follow_the_enums_inheritance() {
    let user = in_store_1(Staff::Supervisor);
    let stores = user.tenants::<Store>();
    assert_eq!(stores.with_role(Staff::Cashier), TenantIds::Only(vec![1]));
    assert_eq!(stores.with_role(Staff::Stocker), TenantIds::Only(vec![]));
}
