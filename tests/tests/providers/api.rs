//! An API that takes a provider's tokens.

use std::time::Duration;

use actix_web::{App, HttpRequest, test};
use nestguard::Scopes;
use nestguard::jwt::{Jwt, Keys};
use nestguard::prelude::*;
use nestguard::routes::get;
use nestguard_tests::{Reply, ran, request, send};

#[derive(serde::Deserialize)]
pub struct Claims {
    #[serde(default)]
    scope: Scopes,
}

#[derive(Principal)]
pub struct User(#[principal(scopes)] Scopes);

pub async fn user_of(claims: Claims, _: &HttpRequest) -> Result<Option<User>, Rejection> {
    Ok(Some(User(claims.scope)))
}

pub fn jwt(keys: &Keys) -> impl Authenticate<User = User> + use<> {
    Jwt::new(keys.clone(), user_of)
        .audience("api")
        .token_type("at+jwt")
}

#[get("/")]
#[require_scopes("articles:read")]
async fn read() -> &'static str {
    ran("handler");
    ""
}

#[derive(Clone)]
pub struct Api(Guards);

impl Api {
    pub fn new(authenticator: impl Authenticate) -> Self {
        Self(
            Guards::builder()
                .authenticate(authenticator)
                .deny_guests()
                .strict()
                .build()
                .unwrap(),
        )
    }

    pub async fn call(&self, token: &str) -> Reply {
        let app = test::init_service(App::new().wrap(self.0.clone()).service(read)).await;
        let reply = send(
            &app,
            request("GET /").insert_header(("authorization", format!("Bearer {token}"))),
        );
        let reply = tokio::time::timeout(Duration::from_secs(60), reply)
            .await
            .expect("the request hangs");
        assert_eq!(reply.handler_ran(), reply.status == 200);
        assert!(!reply.log.contains(token), "the token is in the log");
        reply
    }

    pub async fn status(&self, token: &str) -> u16 {
        self.call(token).await.status
    }

    /// Waits for the second status, with nothing but the first until then.
    pub async fn turns(&self, token: &str, [from, to]: [u16; 2]) {
        for _ in 0..600 {
            match self.status(token).await {
                status if status == to => return,
                status => assert_eq!(status, from),
            }
            tokio::time::sleep(Duration::from_millis(100)).await;
        }
        panic!("the status never became {to}");
    }
}
