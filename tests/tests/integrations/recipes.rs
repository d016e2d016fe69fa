//! The manual's recipes, with tokens of each provider's shape. No provider is contacted.

use actix_web::HttpRequest;
use nestguard::jwt::Jwt;
use nestguard::{Rejection, Scopes};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::tokens::{bearer, keys};

async fn itself(claims: Value, _: &HttpRequest) -> Result<Option<Value>, Rejection> {
    Ok(Some(claims))
}

/// The claims of the wanted token, once the other has been refused.
async fn accepted<F>(jwt: Jwt<Value, F>, wanted: Value, changes: Value) -> Value
where
    F: AsyncFn(Value, &HttpRequest) -> Result<Option<Value>, Rejection>,
{
    let request = nestguard_tests::request("GET /").to_http_request();
    let verify = async |claims| {
        jwt.verify(&bearer(claims).replace("Bearer ", ""), &request)
            .await
    };
    let mut other = wanted.clone();
    other
        .as_object_mut()
        .unwrap()
        .extend(changes.as_object().unwrap().clone());
    assert_eq!(verify(other).await.unwrap_err().status(), 401);
    verify(wanted).await.unwrap()
}

fn has_scope(claim: &Value, scope: &str) -> bool {
    Scopes::deserialize(claim).unwrap().contains(scope)
}

#[actix_web::test]
async fn keycloak() {
    let issuer = "https://id.example.com/realms/shop";
    let jwt = Jwt::new(keys(), itself)
        .issuer(issuer)
        .audience("api")
        .claim("typ", "Bearer");
    let access = json!({"iss": issuer, "aud": ["api", "account"], "azp": "web", "typ": "Bearer", "scope": "openid email", "realm_access": {"roles": ["editor"]}});
    let claims = accepted(jwt, access, json!({"typ": "ID", "aud": "api"})).await;
    assert!(claims["realm_access"]["roles"][0] == "editor" && has_scope(&claims["scope"], "email"));
}

#[actix_web::test]
async fn auth0() {
    let (issuer, api) = ("https://shop.auth0.com/", "https://api.example.com");
    let jwt = Jwt::new(keys(), itself).issuer(issuer).audience(api);
    let access = json!({"iss": issuer, "aud": [api, "https://shop.auth0.com/userinfo"], "scope": "openid read:cats", "permissions": ["read:cats"]});
    let claims = accepted(
        jwt,
        access,
        json!({"aud": "the client's id", "scope": null}),
    )
    .await;
    assert!(claims["permissions"][0] == "read:cats" && has_scope(&claims["scope"], "read:cats"));
}

#[actix_web::test]
async fn entra() {
    let issuer = "https://login.microsoftonline.com/7/v2.0";
    let jwt = Jwt::new(keys(), itself)
        .issuer(issuer)
        .audience("the API's id");
    let access = json!({"iss": issuer, "aud": "the API's id", "azp": "the client's id", "ver": "2.0", "scp": "Cats.Read Cats.Write", "roles": ["Editor"]});
    let claims = accepted(jwt, access, json!({"aud": "the client's id", "scp": null})).await;
    assert!(claims["roles"][0] == "Editor" && has_scope(&claims["scp"], "Cats.Write"));
}

#[actix_web::test]
async fn cognito() {
    let issuer = "https://cognito-idp.eu-west-1.amazonaws.com/eu-west-1_pool";
    let jwt = Jwt::new(keys(), itself)
        .issuer(issuer)
        .claim("token_use", "access")
        .claim("client_id", "web");
    let access = json!({"iss": issuer, "aud": null, "client_id": "web", "token_use": "access", "scope": "cats/read", "cognito:groups": ["editor"]});
    let claims = accepted(jwt, access, json!({"token_use": "id"})).await;
    assert!(claims["cognito:groups"][0] == "editor" && has_scope(&claims["scope"], "cats/read"));
}

#[actix_web::test]
async fn google() {
    for issuer in ["https://accounts.google.com", "accounts.google.com"] {
        let jwt = Jwt::new(keys(), itself)
            .issuer("https://accounts.google.com")
            .issuer("accounts.google.com");
        let id = json!({"iss": issuer, "aud": "1.apps.googleusercontent.com", "sub": "1080"});
        let other_app = json!({"aud": "2.apps.googleusercontent.com"});
        assert_eq!(
            accepted(jwt.audience("1.apps.googleusercontent.com"), id, other_app).await["sub"],
            "1080"
        );
    }
}
