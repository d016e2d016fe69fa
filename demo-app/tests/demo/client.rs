//! Calls the real application, in process.

use actix_web::http::header::{AUTHORIZATION, HeaderMap};
use actix_web::test::{self, TestRequest};
use demo_app::db::sql;
use demo_app::{Config, Demo};
use serde_json::{Value, json};

pub const FORBIDDEN: &str =
    r#"{"statusCode":403,"message":"Forbidden resource","error":"Forbidden"}"#;
pub const UNAUTHORIZED: &str = r#"{"statusCode":401,"message":"Unauthorized"}"#;
pub const ACCOUNTS: [&str; 7] = [
    "admin", "editor", "reader", "owner", "manager", "viewer", "customer",
];

pub struct Site(pub Demo);

impl Site {
    pub async fn new() -> Self {
        Self::on("sqlite::memory:").await
    }

    pub async fn on(database_url: &str) -> Self {
        let config = Config {
            host: "127.0.0.1".into(),
            port: 0,
            database_url: database_url.into(),
            jwt_secret: vec![7; 32],
        };
        Self(Demo::new(&config).await.unwrap())
    }

    pub async fn send(&self, request: TestRequest) -> Reply {
        let app = test::init_service(self.0.app()).await;
        let response = test::call_service(&app, request.to_request()).await;
        Reply {
            status: response.status().as_u16(),
            headers: response.headers().clone(),
            body: String::from_utf8(test::read_body(response).await.into()).unwrap(),
        }
    }

    pub fn guest(&self) -> Client<'_> {
        Client {
            site: self,
            token: None,
        }
    }

    pub async fn sign_in(&self, username: &str) -> Client<'_> {
        let credentials = json!({ "username": username, "password": "demo-password" });
        let reply = self.guest().post("/api/login", credentials).await;
        let token = reply.json()["access_token"].as_str().unwrap().to_owned();
        Client {
            site: self,
            token: Some(token),
        }
    }

    pub async fn run(&self, statement: &'static str) {
        self.0.db().run(sql(statement)).await.unwrap();
    }

    /// Everything that a handler can write, to show that a refused one did not run.
    pub async fn contents(&self) -> Vec<(String,)> {
        let everything = sql("SELECT id || title || body || is_published FROM articles
             UNION ALL SELECT id || body FROM comments
             UNION ALL SELECT article_id || ' ' || user_id FROM reviewers
             UNION ALL SELECT name || permissions FROM store_roles
             UNION ALL SELECT name || user_id FROM given_roles
             UNION ALL SELECT kind || id || name FROM tenants");
        self.0.db().all(everything).await.unwrap()
    }
}

pub struct Client<'a> {
    pub site: &'a Site,
    pub token: Option<String>,
}

impl Client<'_> {
    pub async fn send(&self, mut request: TestRequest) -> Reply {
        if let Some(token) = &self.token {
            request = request.insert_header((AUTHORIZATION, format!("Bearer {token}")));
        }
        self.site.send(request).await
    }

    pub async fn get(&self, path: &str) -> Reply {
        self.send(TestRequest::get().uri(path)).await
    }

    pub async fn post(&self, path: &str, body: Value) -> Reply {
        self.send(TestRequest::post().uri(path).set_json(body))
            .await
    }

    pub async fn patch(&self, path: &str, body: Value) -> Reply {
        self.send(TestRequest::patch().uri(path).set_json(body))
            .await
    }

    pub async fn put(&self, path: &str) -> Reply {
        self.send(TestRequest::put().uri(path)).await
    }

    pub async fn delete(&self, path: &str) -> Reply {
        self.send(TestRequest::delete().uri(path)).await
    }
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: String,
}

impl Reply {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|_| panic!("not JSON: {self:?}"))
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers
            .get(name)
            .map_or("", |value| value.to_str().unwrap())
    }

    pub fn answer(&self) -> (u16, &str) {
        (self.status, &self.body)
    }
}

pub fn ids(list: &Value) -> Vec<i64> {
    let items = list.as_array().unwrap().iter();
    items.map(|item| item["id"].as_i64().unwrap()).collect()
}
