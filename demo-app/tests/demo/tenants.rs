use serde_json::json;

use crate::client::{ACCOUNTS, FORBIDDEN, Site, ids};

/// How far an account gets in a tenant: 1 reads, 2 also renames, 3 also deletes.
fn reach(username: &str, path: &str) -> u8 {
    match (username, path) {
        ("owner", "/api/organizations/1") => 3,
        ("manager", "/api/organizations/1" | "/api/stores/2") => 2,
        ("viewer", "/api/organizations/1") => 1,
        _ => 0,
    }
}

#[actix_web::test]
async fn every_account_in_every_tenant() {
    for username in ACCOUNTS {
        let site = Site::new().await;
        let client = site.sign_in(username).await;
        for kind in ["stores", "brands", "organizations"] {
            for id in ["9", "x", "2", "1"] {
                let path = format!("/api/{kind}/{id}");
                for (needed, success) in [(1, 200), (2, 200), (3, 204)] {
                    let before = site.contents().await;
                    let reply = match needed {
                        1 => client.get(&path).await,
                        2 => client.patch(&path, json!({ "name": "New" })).await,
                        _ => client.delete(&path).await,
                    };
                    let allowed = reach(username, &path) >= needed;
                    let case = format!("{username}, {path}, step {needed}");
                    assert_eq!(reply.status, if allowed { success } else { 403 }, "{case}");
                    assert_eq!(
                        site.contents().await != before,
                        allowed && needed > 1,
                        "{case}"
                    );
                }
            }
        }
    }
}

#[actix_web::test]
async fn a_membership_is_useless_without_the_panel() {
    let site = Site::new().await;
    site.run("INSERT INTO memberships VALUES (7, 'store', 1, 'owner'), (3, 'store', 1, 'owner')")
        .await;
    for username in ["customer", "reader"] {
        let client = site.sign_in(username).await;
        assert_eq!(client.get("/api/stores/1").await.answer(), (403, FORBIDDEN));
        assert!(
            client
                .get("/tenants")
                .await
                .body
                .contains("You belong to no tenant")
        );
    }
}

#[actix_web::test]
async fn a_global_role_opens_no_panel_to_a_customer_or_a_tenant_admin() {
    let site = Site::new().await;
    site.run("INSERT INTO user_roles VALUES (7, 'platform_admin'), (6, 'platform_admin')")
        .await;
    for username in ["customer", "viewer"] {
        let client = site.sign_in(username).await;
        for path in [
            "/api/platform/tenants",
            "/api/stores/1",
            "/api/organizations/2",
        ] {
            assert_eq!(
                client.get(path).await.answer(),
                (403, FORBIDDEN),
                "{username}, {path}"
            );
        }
    }
}

#[actix_web::test]
async fn the_platform_lists_every_tenant_present_or_future() {
    let site = Site::new().await;
    let admin = site.sign_in("admin").await;
    site.run("INSERT INTO tenants VALUES ('store', 3, 'Later')")
        .await;
    let listed = admin.get("/api/platform/tenants").await.json();
    assert_eq!(ids(&listed["organizations"]), [1, 2]);
    assert_eq!(ids(&listed["brands"]), [1, 2]);
    assert_eq!(ids(&listed["stores"]), [1, 2, 3]);

    site.run("DELETE FROM user_roles WHERE role = 'platform_admin'")
        .await;
    for client in [admin, site.sign_in("owner").await] {
        assert_eq!(
            client.get("/api/platform/tenants").await.answer(),
            (403, FORBIDDEN)
        );
    }
}

#[actix_web::test]
async fn a_new_tenant_does_not_inherit_the_members_of_a_deleted_one() {
    let site = Site::new().await;
    let owner = site.sign_in("owner").await;
    assert_eq!(owner.delete("/api/organizations/1").await.status, 204);
    site.run("INSERT INTO tenants VALUES ('organization', 1, 'Another')")
        .await;
    assert_eq!(
        owner.get("/api/organizations/1").await.answer(),
        (403, FORBIDDEN)
    );
}
