//! A policy about a row that sqlx loads.
//!
//! `curl -X PUT -H 'x-user: 1' -d 'A new title' localhost:8080/posts/1`, then the same as user 2.

use actix_web::web::Data;
use actix_web::{App, HttpRequest, HttpServer};
use nestguard::prelude::*;
use nestguard::routes::put;
use sqlx::SqlitePool;

#[derive(Principal)]
struct User {
    id: i64,
}

async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    let header = request.headers().get("x-user");
    Ok(header.and_then(|it| {
        Some(User {
            id: it.to_str().ok()?.parse().ok()?,
        })
    }))
}

#[derive(sqlx::FromRow)]
struct Post {
    id: i64,
    author_id: i64,
}

impl LoadModel for Post {
    type Key = i64;

    async fn load(id: i64, ctx: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        let query = sqlx::query_as("SELECT id, author_id FROM posts WHERE id = ?").bind(id);
        Ok(query.fetch_optional(ctx.data::<SqlitePool>()?).await?)
    }
}

#[derive(Default)]
struct PostPolicy;

#[policy(Post)]
impl PostPolicy {
    fn update(&self, user: &User, post: &Post) -> bool {
        post.author_id == user.id
    }
}

#[put("/posts/{post}")]
#[can(PostPolicy::update, post)]
async fn rename(
    post: Model<Post>,
    title: String,
    db: Data<SqlitePool>,
) -> Result<String, Rejection> {
    let query = sqlx::query("UPDATE posts SET title = ? WHERE id = ?");
    query
        .bind(&title)
        .bind(post.id)
        .execute(db.get_ref())
        .await?;
    Ok(title)
}

async fn set_up() -> Result<(Guards, Data<SqlitePool>), Box<dyn std::error::Error>> {
    let db = SqlitePool::connect("sqlite::memory:").await?;
    let seed = "CREATE TABLE posts (id INTEGER PRIMARY KEY, author_id INTEGER, title TEXT);
                INSERT INTO posts VALUES (1, 1, 'First')";
    sqlx::raw_sql(seed).execute(&db).await?;
    let guards = Guards::builder()
        .authenticate(identify)
        .deny_guests()
        .strict();
    Ok((guards.build()?, Data::new(db)))
}

#[actix_web::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (guards, db) = set_up().await?;
    let app = move || {
        App::new()
            .app_data(db.clone())
            .wrap(guards.clone())
            .service(rename)
    };
    Ok(HttpServer::new(app)
        .bind(("127.0.0.1", 8080))?
        .run()
        .await?)
}

#[actix_web::test]
async fn only_the_author_changes_the_row() {
    use actix_web::test::{TestRequest, call_service, init_service};

    let (guards, db) = set_up().await.unwrap();
    let app = init_service(App::new().app_data(db.clone()).wrap(guards).service(rename)).await;
    for (user, path, status, title) in [
        (2, "/posts/1", 403, "First"),
        (1, "/posts/2", 404, "First"),
        (1, "/posts/1", 200, "New"),
    ] {
        let request = TestRequest::put().uri(path).insert_header(("x-user", user));
        let response = call_service(&app, request.set_payload("New").to_request()).await;
        assert_eq!(response.status(), status);
        let stored = sqlx::query_scalar::<_, String>("SELECT title FROM posts");
        assert_eq!(stored.fetch_one(db.get_ref()).await.unwrap(), title);
    }
}
