//! What a role in a tenant grants, and a global role that opts in to all of them.

use actix_web::{delete, get, put, web};
use nestguard::prelude::*;
use nestguard_tests::{FORBIDDEN, UNAUTHORIZED};

use super::world::*;
use crate::harness::*;

#[get("/stores/{store}")]
#[tenant_roles(Store, "store", TenantRole::Viewer)]
async fn show() -> String {
    handled("")
}

#[put("/stores/{store}")]
#[tenant_roles(Store, "store", TenantRole::Manager)]
async fn edit() -> String {
    handled("")
}

#[delete("/stores/{store}")]
#[tenant_roles(Store, "store", TenantRole::Owner)]
async fn remove() -> String {
    handled("")
}

#[controller("/brands/{brand}")]
#[tenant_roles(Brand, "brand", TenantRole::Viewer)]
mod brands {
    use super::*;

    #[get("")]
    async fn show() -> String {
        handled("")
    }

    #[put("/stores/{store}")]
    #[tenant_roles(Store, "store", TenantRole::Owner)]
    async fn adopt() -> String {
        handled("")
    }
}

#[get("/global")]
#[roles(Role::Owner)]
async fn global() -> String {
    handled("")
}

#[derive(Default)]
struct StorePolicy;

#[policy(Store)]
impl StorePolicy {
    fn view(&self, user: &User, store: &Store) -> bool {
        user.tenant(store).can_view()
    }

    fn update(&self, user: &User, store: &Store) -> bool {
        user.tenant(store).can_manage()
    }
}

async fn app() -> impl Client {
    let routes = |config: &mut web::ServiceConfig| {
        config.service((show, edit, remove, global, brands::Controller));
    };
    serve(guards(module_path!()), routes).await
}

/// Whether the user may view, manage and delete the store, by the attributes and by the gate.
async fn assert_standing(who: &str, id: i64, expected: [bool; 3]) {
    let app = app().await;
    let owns = |user: &User, store: &Store| user.tenant(store).is_owner();
    let gate = guards(module_path!()).define("delete", owns).build_gate();
    let gate = gate.unwrap().for_user(user(who));

    let questions = [("GET", "view"), ("PUT", "update"), ("DELETE", "delete")];
    for ((method, ability), expected) in questions.into_iter().zip(expected) {
        let allowed = gate.allows(ability, &Store { id }).await.unwrap();
        assert_eq!(allowed, expected, "{who}: {ability} store {id}");
        let reply = app.ask(who, &format!("{method} /stores/{id}")).await;
        if expected {
            reply.assert_allowed();
        } else {
            reply.assert_refused(FORBIDDEN);
        }
    }
}

#[actix_web::test]
async fn an_owner_is_a_manager_and_a_manager_a_viewer() {
    assert_standing("nobody", 1, [false; 3]).await;
    assert_standing("store 1 viewer", 1, [true, false, false]).await;
    assert_standing("store 1 manager", 1, [true, true, false]).await;
    assert_standing("store 1 owner", 1, [true; 3]).await;
    app()
        .await
        .ask(GUEST, "GET /stores/1")
        .await
        .assert_refused(UNAUTHORIZED);
}

#[actix_web::test]
async fn a_second_role_in_a_tenant_adds_to_the_first() {
    assert_standing("store 1 manager, store 1 viewer", 1, [true, true, false]).await;
}

#[actix_web::test]
async fn a_role_in_store_1_grants_nothing_in_store_2_in_brand_1_or_globally() {
    assert_standing("store 1 owner", 2, [false; 3]).await;
    assert_standing("brand 1 owner", 1, [false; 3]).await;
    assert_standing("store 1 owner, store 2 viewer", 2, [true, false, false]).await;

    let app = app().await;
    for (line, entitled) in [
        ("GET /brands/1", "brand 1 viewer"),
        ("GET /global", "owner"),
    ] {
        app.ask("store 1 owner", line)
            .await
            .assert_refused(FORBIDDEN);
        app.ask(entitled, line).await.assert_allowed();
    }
}

#[actix_web::test]
async fn a_global_role_grants_nothing_in_a_tenant_unless_it_opts_in() {
    assert_standing("admin, owner", 1, [false; 3]).await;
}

#[actix_web::test]
async fn all_tenants_is_honoured_by_attributes_and_gates_at_its_own_level() {
    for id in [1, 987_654] {
        assert_standing("operator", id, [true; 3]).await;
        assert_standing("auditor", id, [true, false, false]).await;
        assert_standing("chief_auditor", id, [true, false, false]).await;
    }
    assert_standing("auditor, store 1 manager", 1, [true, true, false]).await;

    let app = app().await;
    app.ask("auditor", "GET /brands/5").await.assert_allowed();
    app.ask("operator", "GET /global")
        .await
        .assert_refused(FORBIDDEN);
}

#[test]
fn own_leaves_out_what_a_global_role_holds_everywhere() {
    let user = user("operator, store 1 viewer");
    let own = user.tenants::<Store>().own();
    assert!(own.get(&1).can_view() && !own.get(&1).can_manage());
    assert!(!own.get(&2).can_view());
    assert!(user.tenants::<Brand>().own().is_empty());
}

#[test]
fn a_clone_of_memberships_holds_the_same_roles() {
    let original = Memberships::new().with::<Store>(1, TenantRole::Owner);
    let user = User {
        memberships: original.clone(),
        ..User::default()
    };
    assert!(user.tenant(&Store { id: 1 }).is_owner());
    assert_eq!(format!("{original:?}"), r#"{(Store, 1): ["owner"]}"#);
}

#[test]
fn debug_shows_the_tenants_and_the_roles() {
    let user = user("store 1 viewer");
    let stores = user.tenants::<Store>();
    assert_eq!(format!("{stores:?}"), "Tenants(Only([1]))");
    assert_eq!(
        format!("{:?}", stores.get(&1)),
        r#"TenantAccess(["viewer"])"#
    );
}

#[test]
fn a_string_in_a_membership_inherits_nothing() {
    let memberships = Memberships::new().with::<Store>(1, "owner");
    let user = User {
        memberships,
        ..User::default()
    };
    assert!(!user.tenant(&Store { id: 1 }).is(TenantRole::Viewer));
}

#[test]
fn all_tenants_counts_only_when_the_role_is_held_globally() {
    let memberships = Memberships::new().with::<Store>(1, Role::Operator);
    let user = User {
        memberships,
        ..User::default()
    };
    assert!(!user.tenant(&Store { id: 2 }).can_view());
    assert!(!user.tenant(&Brand { id: 1 }).can_view());
}

#[actix_web::test]
async fn a_controllers_tenant_rule_adds_to_its_handlers() {
    let (app, line) = (app().await, "PUT /brands/1/stores/2");
    app.ask("brand 1 viewer, store 2 owner", line)
        .await
        .assert_allowed();
    for who in [
        "brand 1 owner",
        "store 2 owner",
        "brand 2 owner, store 1 owner",
    ] {
        app.ask(who, line).await.assert_refused(FORBIDDEN);
    }
}
