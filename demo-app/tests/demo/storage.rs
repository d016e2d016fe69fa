//! The database as a stored format. `.ci/replicas.sh` covers PostgreSQL.

use actix_web::rt::spawn;
use serde_json::json;

use crate::client::{Site, ids};

#[actix_web::test]
async fn a_file_is_created_and_seeded_once() {
    let folder = tempfile::tempdir().unwrap();
    let url = format!("sqlite:{}", folder.path().join("demo.db").display());

    let together = [url.clone(), url.clone()].map(|url| spawn(async move { Site::on(&url).await }));
    for (start, id) in together.into_iter().zip([2, 3]) {
        let site = start.await.unwrap();
        let deleted = site
            .sign_in("admin")
            .await
            .delete(&format!("/api/articles/{id}"))
            .await;
        assert_eq!(deleted.status, 204);
    }

    let restarted = Site::on(&url).await;
    let admin = restarted.sign_in("admin").await;
    admin
        .post("/api/articles", json!({ "title": "T", "body": "B" }))
        .await;
    assert_eq!(ids(&admin.get("/api/articles").await.json()), [1, 4]);
}
