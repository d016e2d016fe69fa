//! Decisions from an AuthZEN service, such as Cerbos. It takes the service's URL.
//!
//! `curl -X PUT -H 'x-user: 1' localhost:8080/documents/1`, then the same as user 2.
//! `tests/cerbos` has a Cerbos for `http://127.0.0.1:3592`, with a policy that fits.

use std::error::Error;

use actix_web::{App, HttpRequest, HttpServer};
use nestguard::authzen::{AuthZen, Entity};
use nestguard::prelude::*;
use nestguard::routes::put;
use serde_json::{Value, json};

#[derive(Principal)]
struct User {
    id: i64,
}

impl Entity for User {
    const KIND: &'static str = "user";

    fn id(&self) -> String {
        self.id.to_string()
    }

    fn properties(&self) -> Value {
        json!({"number": self.id})
    }
}

async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    let header = request.headers().get("x-user");
    Ok(header.and_then(|it| {
        Some(User {
            id: it.to_str().ok()?.parse().ok()?,
        })
    }))
}

struct Document {
    id: i64,
    owner: i64,
}

impl Entity for Document {
    const KIND: &'static str = "document";

    fn id(&self) -> String {
        self.id.to_string()
    }

    fn properties(&self) -> Value {
        json!({"owner": self.owner})
    }
}

impl LoadModel for Document {
    type Key = i64;

    async fn load(id: i64, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        Ok(Some(Self { id, owner: 1 }))
    }
}

#[put("/documents/{document}")]
#[can("edit", document)]
async fn edit(document: Model<Document>) -> String {
    format!("edited document {}", document.id)
}

fn guards(url: &str) -> Result<Guards, Box<dyn Error>> {
    let guards = Guards::builder()
        .authenticate(identify)
        .deny_guests()
        .strict();
    Ok(guards
        .delegate::<User, Document>(AuthZen::new(url)?)
        .build()?)
}

#[actix_web::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let guards = guards(&std::env::args().nth(1).ok_or("give the service's URL")?)?;
    let app = move || App::new().wrap(guards.clone()).service(edit);
    Ok(HttpServer::new(app)
        .bind(("127.0.0.1", 8080))?
        .run()
        .await?)
}

#[actix_web::test]
async fn the_service_decides() {
    use actix_web::test::{TestRequest, init_service};
    use actix_web::web::{self, Json};
    use nestguard::testing::send;

    async fn owners_only(Json(asked): Json<Value>) -> Json<Value> {
        let owner = &asked["resource"]["properties"]["owner"];
        Json(json!({"decision": *owner == asked["subject"]["properties"]["number"]}))
    }
    let service = || App::new().route("/access/v1/evaluation", web::post().to(owners_only));
    let service = HttpServer::new(service)
        .workers(1)
        .bind("127.0.0.1:0")
        .unwrap();
    let guards = guards(&format!("http://{}", service.addrs()[0])).unwrap();
    actix_web::rt::spawn(service.run());

    let app = init_service(App::new().wrap(guards).service(edit)).await;
    let by = |user: i64| {
        TestRequest::put()
            .uri("/documents/1")
            .insert_header(("x-user", user))
    };
    send(&app, by(1).to_request()).await.assert_allowed();
    send(&app, by(2).to_request()).await.assert_refused(403);
}
