use serde_json::json;

use crate::client::{Site, UNAUTHORIZED};

const SHOWN: &str = "/api/articles/1/comments/1";
const HIDDEN: &str = "/api/articles/1/comments/2";
const MISSING: &str = "/api/articles/1/comments/9";

#[actix_web::test]
async fn a_guest_reads_a_comment() {
    let site = Site::new().await;
    assert_eq!(site.guest().get(SHOWN).await.json()["authorId"], 2);
}

#[actix_web::test]
async fn a_hidden_comment_is_missing_to_all_but_its_author() {
    let site = Site::new().await;
    assert_eq!(
        site.sign_in("reader").await.get(HIDDEN).await.json()["isHidden"],
        true
    );

    for client in [
        site.guest(),
        site.sign_in("editor").await,
        site.sign_in("admin").await,
    ] {
        let missing = client.get(MISSING).await;
        assert_eq!(missing.status, 404);
        for path in [
            HIDDEN,
            "/api/articles/2/comments/1",
            "/api/articles/1/comments/x",
        ] {
            let reply = client.get(path).await;
            assert_eq!(reply.answer(), missing.answer(), "{path}");
            assert_eq!(reply.headers.len(), missing.headers.len());
            assert!(
                reply
                    .headers
                    .iter()
                    .all(|(name, value)| missing.headers.get(name) == Some(value))
            );
        }
    }
}

#[actix_web::test]
async fn only_its_author_edits_a_comment() {
    let site = Site::new().await;
    let edit = || json!({ "body": "Edited" });
    let before = site.contents().await;
    for path in [SHOWN, HIDDEN, MISSING] {
        assert_eq!(
            site.guest().patch(path, edit()).await.answer(),
            (401, UNAUTHORIZED)
        );
    }
    let admin = site.sign_in("admin").await;
    let refused = admin.patch(SHOWN, edit()).await;
    assert_eq!(refused.status, 403);
    assert_eq!(refused.json()["message"], "You do not own this comment.");
    let missing = admin.patch(MISSING, edit()).await;
    assert_eq!(admin.patch(HIDDEN, edit()).await.answer(), missing.answer());
    assert_eq!(site.contents().await, before);

    for (username, path) in [("editor", SHOWN), ("reader", HIDDEN)] {
        let author = site.sign_in(username).await;
        assert_eq!(author.patch(path, edit()).await.status, 200);
        assert_eq!(author.get(path).await.json()["body"], "Edited");
    }
}
