//! The database as a stored format.

use actix_web::rt::spawn;
use nestguard_tests::server;
use serde_json::json;
use sqlx::{AnyConnection, AssertSqlSafe, Connection, Executor, Row};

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

/// Every value that version 1 has, row by row.
async fn dump(db: &mut AnyConnection) -> Vec<String> {
    let rows = db.fetch_all(
        "SELECT id || username || password_hash || kind FROM users
         UNION ALL SELECT user_id || role FROM user_roles
         UNION ALL SELECT id || title || author_id || body || is_published FROM articles
         UNION ALL SELECT id || body || article_id || ' ' || author_id || is_hidden FROM comments
         UNION ALL SELECT kind || id || name FROM tenants
         UNION ALL SELECT user_id || tenant_kind || tenant_id || role FROM memberships ORDER BY 1",
    );
    rows.await.unwrap().iter().map(|row| row.get(0)).collect()
}

async fn connect(url: &str) -> AnyConnection {
    sqlx::any::install_default_drivers();
    AnyConnection::connect(url).await.unwrap()
}

/// `script` is a dump of a database that the first release made, and was then written to.
async fn assert_opens_whole(url: &str, script: &'static str) {
    connect(url).await.execute(script).await.unwrap();
    let mut db = connect(url).await;
    let before = dump(&mut db).await;
    assert_eq!(before.len(), 26);

    let site = Site::on(url).await;
    assert_eq!(dump(&mut db).await, before);
    let (admin, reader) = (site.sign_in("admin").await, site.sign_in("reader").await);
    assert_eq!(
        reader.get("/api/articles/4").await.json()["title"],
        "Café ☕"
    );
    assert_eq!(admin.put("/api/articles/4/reviewers/3").await.status, 204);
    assert_eq!(
        ids(&reader.get("/api/articles?can=update").await.json()),
        [3, 4]
    );
    let new = admin
        .post("/api/articles", json!({ "title": "T", "body": "B" }))
        .await;
    assert_eq!(new.json()["id"], 5);
}

#[actix_web::test]
async fn a_sqlite_file_of_version_1_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    let url = format!(
        "sqlite:{}?mode=rwc",
        folder.path().join("demo.db").display()
    );
    assert_opens_whole(&url, include_str!("version_1/sqlite.sql")).await;
}

#[actix_web::test]
async fn a_postgres_database_of_version_1_opens_whole() {
    let Some(url) = server("NESTGUARD_POSTGRES_URL") else {
        return;
    };
    let (name, mut admin) = ("nestguard_demo_version_1", connect(&url).await);
    let mut run = async |statement: String| admin.execute(AssertSqlSafe(statement)).await.unwrap();
    let remove = format!("DROP DATABASE IF EXISTS {name} WITH (FORCE)");
    run(remove.clone()).await;
    run(format!("CREATE DATABASE {name}")).await;
    let own = format!("{}/{name}", url.rsplit_once('/').unwrap().0);
    assert_opens_whole(&own, include_str!("version_1/postgres.sql")).await;
    run(remove).await;
}
