use actix_web::test::TestRequest;
use serde_json::json;

use crate::client::{Client, Site};

async fn submit(client: &Client<'_>, path: &str, form: &[(&str, &str)]) -> u16 {
    let request = TestRequest::post().uri(&format!("/stores/2/roles{path}"));
    client.send(request.set_form(form)).await.status
}

#[actix_web::test]
async fn a_role_works_on_the_next_request_and_gains_nothing_by_its_name() {
    let site = Site::new().await;
    let (owner, clerk) = (
        site.sign_in("shopkeeper").await,
        site.sign_in("clerk").await,
    );
    let rename = async || {
        clerk
            .patch("/api/stores/2", json!({ "name": "New" }))
            .await
            .status
    };
    let gift = [("role", "owner"), ("user", "9")];
    assert_eq!(
        submit(
            &owner,
            "",
            &[("name", "owner"), ("permission", "tenant.rename")]
        )
        .await,
        303
    );
    assert_eq!(rename().await, 403);

    for undo in ["/take", "/delete"] {
        assert_eq!(submit(&owner, "/give", &gift).await, 303);
        assert_eq!(rename().await, 200);
        assert_eq!(clerk.delete("/api/stores/2").await.status, 403);
        assert_eq!(submit(&owner, undo, &gift).await, 303);
        assert_eq!(rename().await, 403);
    }
}

#[actix_web::test]
async fn nobody_hands_out_more_than_they_hold() {
    let site = Site::new().await;
    let (owner, manager) = (
        site.sign_in("shopkeeper").await,
        site.sign_in("manager").await,
    );
    let clerk = site.sign_in("clerk").await;
    submit(
        &owner,
        "",
        &[("name", "closer"), ("permission", "tenant.delete")],
    )
    .await;
    submit(
        &owner,
        "",
        &[
            ("name", "maker"),
            ("permission", "roles.give"),
            ("permission", "roles.define"),
        ],
    )
    .await;
    submit(&owner, "/give", &[("role", "maker"), ("user", "9")]).await;

    let before = site.contents().await;
    for (who, path, form, status) in [
        (&manager, "/give", [("role", "closer"), ("user", "5")], 403),
        (&manager, "/take", [("role", "maker"), ("user", "9")], 403),
        (
            &manager,
            "",
            [("name", "mine"), ("permission", "tenant.rename")],
            403,
        ),
        (
            &clerk,
            "",
            [("name", "mine"), ("permission", "tenant.delete")],
            403,
        ),
        (&clerk, "/delete", [("role", "closer"), ("", "")], 403),
        (&owner, "/give", [("role", "closer"), ("user", "7")], 404),
        (&owner, "", [("name", "closer"), ("", "")], 409),
        (&owner, "", [("name", "a\0b"), ("", "")], 400),
    ] {
        assert_eq!(submit(who, path, &form).await, status, "{path} {form:?}");
    }
    assert_eq!(owner.get("/stores/1/roles").await.status, 403);
    assert_eq!(site.contents().await, before);
}
