//! What is enforced: the route audit, and the OpenAPI document held against real answers.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::{env, fs};

use actix_web::test::{TestRequest, init_service};
use demo_app::{Role, User, UserKind};
use nestguard::testing::{Audit, acting_as, send};
use nestguard::{Decider, Memberships};
use serde_json::{Value, json};

use crate::client::{Site, UNAUTHORIZED};

async fn audit(site: &Site) -> Audit {
    Audit::of(&init_service(site.0.app()).await).await
}

#[actix_web::test]
async fn no_route_is_left_without_a_rule() {
    audit(&Site::new().await).await.assert_covered();
}

/// So every change to who may call what shows in a diff, and on the admins' page.
#[actix_web::test]
async fn the_route_table_is_up_to_date() {
    let audit = audit(&Site::new().await).await;
    let rows = audit.routes().iter().map(|route| {
        let row = json!({
            "method": route.method(),
            "path": route.path(),
            "handler": route.handler(),
            "public": route.is_public(),
            "rules": route.rules(),
        });
        format!("  {row}")
    });
    let table = format!("[\n{}\n]\n", rows.collect::<Vec<_>>().join(",\n"));
    assert_snapshot("routes.json", &table, &audit);
}

#[actix_web::test]
async fn the_access_table_is_up_to_date() {
    let site = Site::new().await;
    let before = site.contents().await;
    let app = init_service(site.0.app()).await;
    let mut audit = Audit::access(&app).guest();
    for id in 1..=9 {
        let user = User::find(site.0.db(), id).await.unwrap().unwrap();
        audit = audit.user(&user.username.clone(), user);
    }
    let table = audit.run().await;
    assert_eq!(site.contents().await, before);

    let json = json!(table);
    let rows = json["routes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| format!("  {row}"));
    let rows = rows.collect::<Vec<_>>().join(",\n");
    let text = format!(
        "{{\"users\": {}, \"routes\": [\n{rows}\n]}}\n",
        json["users"]
    );
    assert_snapshot("access.json", &text, &table);
}

fn assert_snapshot(name: &str, json: &str, shown: &dyn Display) {
    let file = format!("{}/{name}", env!("CARGO_MANIFEST_DIR"));
    if env::var_os("UPDATE_ROUTES").is_some() {
        fs::write(&file, json).unwrap();
    }
    let parse = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    assert!(
        parse(&fs::read_to_string(file).unwrap()) == parse(json),
        "{shown}\n{name} differs; run `UPDATE_ROUTES=1 cargo test -p demo-app` and read the diff"
    );
}

#[actix_web::test]
async fn a_guest_is_treated_as_the_openapi_document_says() {
    let site = Site::new().await;
    let before = site.contents().await;
    let document = site.guest().get("/api/openapi.json").await.json();
    let mut documented = BTreeSet::new();

    for (pattern, operations) in document["paths"].as_object().unwrap() {
        let segments = pattern.split('/');
        let path: Vec<_> = segments
            .map(|it| if it.starts_with('{') { "1" } else { it })
            .collect();
        for (method, operation) in operations.as_object().unwrap() {
            let method = method.to_uppercase();
            let request = TestRequest::default()
                .method(method.parse().unwrap())
                .uri(&path.join("/"));
            let body = json!({ "username": "reader", "password": "demo-password" });
            let reply = site.send(request.set_json(body)).await;

            let name = format!("{method} {pattern}");
            if operation["security"]
                .as_array()
                .unwrap()
                .contains(&json!({}))
            {
                assert_eq!(reply.status, 200, "{name}");
            } else {
                assert_eq!(operation["security"], json!([{ "bearer": [] }]), "{name}");
                assert_eq!(reply.answer(), (401, UNAUTHORIZED), "{name}");
                assert!(operation["responses"]["403"].is_object(), "{name}");
            }
            assert!(
                operation["responses"][reply.status.to_string()]["description"].is_string(),
                "{name}"
            );
            documented.insert(name);
        }
    }
    assert_eq!(site.contents().await, before);

    let audit = audit(&site).await;
    let api = (audit.routes().iter())
        .filter(|it| it.path().starts_with("/api/") || it.path() == "/health");
    assert_eq!(
        documented,
        api.map(|it| format!("{} {}", it.method(), it.path()))
            .collect()
    );
}

#[actix_web::test]
async fn only_an_admin_of_type_user_enters_the_system_panel() {
    let site = Site::new().await;
    let app = init_service(site.0.app()).await;
    let open_as = async |kind, role| {
        let user = User {
            id: 99,
            username: "nobody".into(),
            kind,
            roles: vec![role],
            memberships: Memberships::new(),
        };
        send(
            &app,
            acting_as(user, TestRequest::get().uri("/system/routes")),
        )
        .await
    };

    open_as(UserKind::User, Role::Admin).await.assert_allowed();
    for (kind, role) in [
        (UserKind::User, Role::Editor),
        (UserKind::TenantAdmin, Role::Admin),
        (UserKind::Customer, Role::Admin),
    ] {
        let outcome = open_as(kind, role).await;
        outcome.assert_refused(403);
        assert_eq!(
            outcome.decisions().last().unwrap().decider(),
            Decider::Panel
        );
    }
}
