//! Roles that inherit, a permission, and a public route.
//!
//! `curl -X DELETE -H 'x-user: admin' localhost:8080/posts/1`, then the same as `editor`.

use actix_web::dev::HttpServiceFactory;
use actix_web::{App, HttpRequest, HttpServer, web};
use nestguard::prelude::*;
use nestguard::routes::{delete, get, post};

#[derive(Clone, Copy, Role)]
enum Role {
    #[role(permissions("posts.create"))]
    Editor,
    #[role(includes(Editor))]
    Admin,
}

#[derive(Principal)]
struct User {
    #[principal(roles)]
    role: Role,
}

async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    let name = request
        .headers()
        .get("x-user")
        .and_then(|it| it.to_str().ok());
    Ok(name.and_then(Role::from_name).map(|role| User { role }))
}

#[get("/posts")]
#[public]
async fn list() -> &'static str {
    "every post"
}

#[post("/posts")]
#[require_permissions("posts.create")]
async fn create() -> &'static str {
    "created"
}

#[delete("/posts/{id}")]
#[roles(Role::Admin)]
async fn remove(id: web::Path<u32>) -> String {
    format!("removed post {id}")
}

fn guards() -> Result<Guards, nestguard::BuildError> {
    Guards::builder()
        .authenticate(identify)
        .deny_guests()
        .strict()
        .build()
}

fn routes() -> impl HttpServiceFactory {
    (list, create, remove)
}

#[actix_web::main]
async fn main() -> std::io::Result<()> {
    let guards = guards()?;
    let app = move || App::new().wrap(guards.clone()).service(routes());
    HttpServer::new(app).bind(("127.0.0.1", 8080))?.run().await
}

#[actix_web::test]
async fn an_editor_creates_and_only_an_admin_removes() {
    use actix_web::test::{TestRequest, init_service};
    use nestguard::testing::send;

    let app = init_service(App::new().wrap(guards().unwrap()).service(routes())).await;
    let ask = async |user, request: TestRequest, path| {
        send(
            &app,
            request
                .uri(path)
                .insert_header(("x-user", user))
                .to_request(),
        )
        .await
    };
    ask("", TestRequest::get(), "/posts").await.assert_allowed();
    ask("", TestRequest::post(), "/posts")
        .await
        .assert_refused(401);
    ask("editor", TestRequest::post(), "/posts")
        .await
        .assert_allowed();
    ask("editor", TestRequest::delete(), "/posts/1")
        .await
        .assert_refused(403);
    ask("admin", TestRequest::delete(), "/posts/1")
        .await
        .assert_allowed();
}
