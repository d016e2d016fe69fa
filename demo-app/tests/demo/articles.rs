use serde_json::json;

use crate::client::{ACCOUNTS, FORBIDDEN, Site, UNAUTHORIZED, ids};

#[actix_web::test]
async fn everybody_signed_in_reads_everything() {
    let site = Site::new().await;
    let customer = site.sign_in("customer").await;
    assert_eq!(ids(&customer.get("/api/articles").await.json()), [1, 2, 3]);
    assert_eq!(customer.get("/api/articles/2").await.json()["authorId"], 2);
    assert_eq!(customer.get("/api/articles/9").await.status, 404);
    for path in ["/api/articles", "/api/articles/2", "/api/articles/9"] {
        assert_eq!(site.guest().get(path).await.answer(), (401, UNAUTHORIZED));
    }
}

#[actix_web::test]
async fn creating_takes_the_permission_which_admin_inherits() {
    let site = Site::new().await;
    let draft = || json!({ "title": "T", "body": "B" });
    let before = site.contents().await;
    let refused = site
        .sign_in("reader")
        .await
        .post("/api/articles", draft())
        .await;
    assert_eq!(refused.answer(), (403, FORBIDDEN));
    assert_eq!(site.contents().await, before);

    for (username, author, id) in [("editor", 2, 4), ("admin", 1, 5)] {
        let reply = site
            .sign_in(username)
            .await
            .post("/api/articles", draft())
            .await;
        let wanted = json!({ "id": id, "authorId": author, "title": "T", "body": "B", "isPublished": false });
        assert_eq!((reply.status, reply.json()), (201, wanted));
    }
}

#[actix_web::test]
async fn the_filter_lists_exactly_what_a_patch_accepts() {
    let site = Site::new().await;
    for username in ACCOUNTS {
        let wanted = match username {
            "admin" => vec![1, 2, 3],
            "editor" => vec![1, 2],
            "reader" => vec![3],
            _ => vec![],
        };
        let client = site.sign_in(username).await;
        assert_eq!(
            ids(&client.get("/api/articles?can=update").await.json()),
            wanted
        );
        for id in 1..=3 {
            let path = format!("/api/articles/{id}");
            let status = client
                .patch(&path, json!({ "title": username }))
                .await
                .status;
            let changed = client.get(&path).await.json()["title"] == username;
            let allowed = wanted.contains(&id);
            assert_eq!(
                (status, changed),
                (if allowed { 200 } else { 403 }, allowed)
            );
        }
    }
}

#[actix_web::test]
async fn only_an_admin_publishes() {
    let site = Site::new().await;
    let change = || json!({ "title": "New", "isPublished": true });
    let before = site.contents().await;
    let refused = site
        .sign_in("editor")
        .await
        .patch("/api/articles/2", change())
        .await;
    assert_eq!(refused.status, 403);
    assert_eq!(
        refused.json()["message"],
        "You may not update these fields: isPublished"
    );
    assert_eq!(site.contents().await, before);

    let admin = site.sign_in("admin").await;
    let mut wanted = admin.get("/api/articles/2").await.json();
    wanted["title"] = json!("New");
    wanted["isPublished"] = json!(true);
    assert_eq!(
        admin.patch("/api/articles/2", change()).await.json(),
        wanted
    );
}

#[actix_web::test]
async fn an_admin_deletes_drafts_and_nobody_deletes_what_is_published() {
    let site = Site::new().await;
    let (admin, editor) = (site.sign_in("admin").await, site.sign_in("editor").await);
    let reason = r#"{"statusCode":403,"message":"Published articles cannot be deleted","error":"Forbidden"}"#;
    assert_eq!(
        admin.delete("/api/articles/1").await.answer(),
        (403, reason)
    );
    assert_eq!(
        editor.delete("/api/articles/2").await.answer(),
        (403, FORBIDDEN)
    );
    assert_eq!(
        ids(&admin.get("/api/articles?can=delete").await.json()),
        [2, 3]
    );

    assert_eq!(admin.delete("/api/articles/3").await.answer(), (204, ""));
    assert_eq!(admin.delete("/api/articles/3").await.status, 404);
    assert_eq!(ids(&admin.get("/api/articles").await.json()), [1, 2]);
}

#[actix_web::test]
async fn the_rules_are_exported_for_casl() {
    let site = Site::new().await;
    let reply = site.sign_in("reader").await.get("/api/me/abilities").await;
    let wanted = json!([
        { "action": "read", "subject": "all" },
        {
            "action": "update", "subject": "Article",
            "fields": ["title", "body"], "conditions": { "authorId": 3 },
        },
        {
            "action": "update", "subject": "Article", "fields": ["body"],
            "conditions": { "reviewers": { "$elemMatch": { "userId": 3 } }, "isPublished": false },
        },
        {
            "action": "delete", "subject": "Article", "conditions": { "isPublished": true },
            "inverted": true, "reason": "Published articles cannot be deleted",
        },
        { "action": "manage", "subject": "Organization", "inverted": true },
        { "action": "manage", "subject": "Brand", "inverted": true },
        { "action": "manage", "subject": "Store", "inverted": true },
    ]);
    assert_eq!(reply.json(), wanted);
}

#[actix_web::test]
async fn a_reviewer_edits_the_body_of_the_drafts_that_they_review() {
    let site = Site::new().await;
    let (admin, reviewer) = (site.sign_in("admin").await, site.sign_in("customer").await);
    let before = site.contents().await;
    assert_eq!(
        reviewer.put("/api/articles/2/reviewers/7").await.status,
        403
    );
    assert_eq!(admin.put("/api/articles/2/reviewers/99").await.status, 404);
    assert_eq!(site.contents().await, before);

    for path in [
        "1/reviewers/7",
        "2/reviewers/7",
        "2/reviewers/7",
        "2/reviewers/6",
    ] {
        assert_eq!(
            admin.put(&format!("/api/articles/{path}")).await.status,
            204
        );
    }
    assert_eq!(
        ids(&reviewer.get("/api/articles?can=update").await.json()),
        [2]
    );
    let before = site.contents().await;
    for (id, field) in [(1, "body"), (3, "body"), (2, "title")] {
        let reply = reviewer
            .patch(&format!("/api/articles/{id}"), json!({ field: "New" }))
            .await;
        assert_eq!(reply.status, 403);
    }
    assert_eq!(site.contents().await, before);
    let edit = async || {
        reviewer
            .patch("/api/articles/2", json!({ "body": "New" }))
            .await
    };
    assert_eq!(edit().await.json()["body"], "New");

    admin.delete("/api/articles/2/reviewers/7").await;
    assert_eq!(edit().await.status, 403);
}
