//! The tenant that is checked is the tenant that the handler gets.

use actix_web::{get, web};
use nestguard::prelude::*;
use nestguard_tests::FORBIDDEN;
use uuid::Uuid;

use super::world::*;
use crate::harness::*;

#[get("/stores/{id}")]
#[tenant_roles(Store, "id", TenantRole::Viewer)]
async fn store(id: web::Path<i64>) -> String {
    handled(id)
}

#[get("/teams/{id}")]
#[tenant_roles(Team, "id", TenantRole::Viewer)]
async fn team(id: web::Path<String>) -> String {
    handled(id)
}

#[get("/organizations/{id}")]
#[tenant_roles(Organization, "id", TenantRole::Viewer)]
async fn organization(id: web::Path<Uuid>) -> String {
    handled(id)
}

#[get("/misnamed/{store}")]
#[tenant_roles(Store, "id", TenantRole::Viewer)]
async fn misnamed() -> String {
    handled("")
}

#[get("/optional/{id:.*}")]
#[tenant_roles(Store, "id", TenantRole::Viewer)]
async fn optional() -> String {
    handled("")
}

fn routes(config: &mut web::ServiceConfig) {
    config.service((store, team, organization, misnamed, optional));
}

/// The path is open to a member of `id`, whose handler gets `id`, and closed to one of `other`.
async fn assert_names(kind: &str, spelling: &str, id: &str, other: &str) {
    let app = serve(guards(module_path!()), routes).await;
    let line = format!("GET /{kind}s/{spelling}");
    let reply = app.ask(&format!("{kind} {id} viewer"), &line).await;
    reply.assert_allowed();
    assert_eq!(reply.body, id, "{line}");
    let reply = app.ask(&format!("{kind} {other} owner"), &line).await;
    reply.assert_refused(FORBIDDEN);
}

#[actix_web::test]
async fn every_spelling_of_an_integer_is_checked_as_the_handler_reads_it() {
    for spelling in ["1", "01", "%31", "+1", "%2B1", "1?id=31"] {
        assert_names("store", spelling, "1", "31").await;
    }
}

#[actix_web::test]
async fn a_string_is_decoded_once_and_compared_exactly() {
    for (spelling, id, other) in [
        ("rust", "rust", "Rust"),
        ("%72ust", "rust", "%72ust"),
        ("%2572ust", "%72ust", "rust"),
        ("a%2Fb", "a/b", "a%2Fb"),
        ("a%2Bb", "a+b", "a%2Bb"),
        ("01", "01", "1"),
    ] {
        assert_names("team", spelling, id, other).await;
    }
}

#[actix_web::test]
async fn every_spelling_of_a_uuid_is_checked_as_the_handler_reads_it() {
    let (id, other) = (ACME.to_string(), Uuid::nil().to_string());
    for spelling in [id.clone(), id.to_uppercase(), ACME.simple().to_string()] {
        assert_names("organization", &spelling, &id, &other).await;
    }
}

#[test]
fn a_tenant_is_known_by_its_marked_field() {
    let user = user(&format!("team rust owner, organization {ACME} viewer"));
    assert!(
        user.tenant(&Team {
            slug: "rust".into()
        })
        .is_owner()
    );
    assert!(!user.tenant(&Team { slug: "go".into() }).can_view());
    assert!(user.tenant(&Organization(ACME)).can_view());
    assert!(!user.tenant(&Organization(Uuid::nil())).can_view());
}

#[actix_web::test]
async fn an_unparsable_or_empty_id_refuses_even_a_role_in_all_tenants() {
    let app = serve(guards(module_path!()), routes).await;
    let stores = [
        "x",
        "1x",
        "1.0",
        "%201",
        "%2531",
        "1%00",
        "18446744073709551617",
    ];
    let paths = stores.map(|id| format!("stores/{id}")).into_iter();
    for path in paths.chain(["optional/".into(), "organizations/1".into()]) {
        for who in ["store 0 owner, store 1 owner", "operator"] {
            app.ask(who, &format!("GET /{path}"))
                .await
                .assert_refused(FORBIDDEN);
        }
    }
}

#[actix_web::test]
async fn a_missing_parameter_is_a_logged_500() {
    let app = serve(guards(module_path!()), routes).await;
    for who in ["store 1 owner", "operator"] {
        let reply = app.ask(who, "GET /misnamed/1?id=1").await;
        reply.assert_failed("`{id}`, but has [store]");
    }
}

#[actix_web::test]
async fn a_user_type_without_memberships_is_a_logged_500() {
    let app = serve(crate::blog::builder(), routes).await;
    let reply = app.ask("admin", "GET /stores/1").await;
    reply.assert_failed("#[principal(memberships)]");
}
