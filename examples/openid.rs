//! Access tokens and scopes from an OpenID provider. It takes the issuer's URL and the API's audience.
//!
//! `curl -X POST -H "authorization: Bearer $TOKEN" localhost:8080/articles`

use std::error::Error;

use actix_web::{App, HttpRequest, HttpServer};
use nestguard::Scopes;
use nestguard::jwt::{Jwt, Keys};
use nestguard::prelude::*;
use nestguard::routes::post;

#[derive(Principal, serde::Deserialize)]
struct User {
    #[principal(id)]
    sub: String,
    #[principal(scopes)]
    #[serde(alias = "scp", default)]
    scope: Scopes,
}

/// The claims are the user here. Most apps look `sub` up in their own tables.
async fn user_of(claims: User, _: &HttpRequest) -> Result<Option<User>, Rejection> {
    Ok(Some(claims))
}

#[post("/articles")]
#[require_scopes("articles:write")]
async fn create(user: CurrentUser<User>) -> String {
    format!("created by {}", user.sub)
}

fn guards(issuer: &str, audience: &str) -> Result<Guards, Box<dyn Error>> {
    let jwt = Jwt::new(Keys::discover(issuer)?, user_of).audience(audience);
    Ok(Guards::builder()
        .authenticate(jwt)
        .deny_guests()
        .strict()
        .build()?)
}

#[actix_web::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let [issuer, audience] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("give the issuer's URL and the API's audience".into());
    };
    let guards = guards(issuer, audience)?;
    let app = move || App::new().wrap(guards.clone()).service(create);
    Ok(HttpServer::new(app)
        .bind(("127.0.0.1", 8080))?
        .run()
        .await?)
}

#[actix_web::test]
async fn a_token_needs_the_audience_and_the_scope() {
    use actix_web::test::{TestRequest, init_service};
    use actix_web::web;
    use jsonwebtoken::{Algorithm::RS256, EncodingKey, Header, jwk::Jwk};
    use nestguard::testing::send;
    use serde_json::json;

    let _ = jsonwebtoken::crypto::aws_lc::DEFAULT_PROVIDER.install_default();
    let key = EncodingKey::from_rsa_pem(include_bytes!("../tests/tests/integrations/pem/rsa.pem"))
        .unwrap();
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let issuer = format!("http://{}", listener.local_addr().unwrap());
    // One answer serves as the discovery document and as the key set.
    let keys = [Jwk::from_encoding_key(&key, RS256).unwrap()];
    let document = json!({"issuer": issuer, "jwks_uri": format!("{issuer}/keys"), "keys": keys});
    let provider = HttpServer::new(move || {
        let document = document.clone();
        App::new().default_service(web::to(move || {
            std::future::ready(web::Json(document.clone()))
        }))
    });
    actix_web::rt::spawn(provider.workers(1).listen(listener).unwrap().run());

    let app = init_service(
        App::new()
            .wrap(guards(&issuer, "api").unwrap())
            .service(create),
    )
    .await;
    let ask = async |audience: &str, scope: &str| {
        let expiry = jsonwebtoken::get_current_timestamp() + 600;
        let claims =
            json!({"iss": issuer, "sub": "7", "aud": audience, "scope": scope, "exp": expiry});
        let token = jsonwebtoken::encode(&Header::new(RS256), &claims, &key).unwrap();
        let header = ("authorization", format!("Bearer {token}"));
        send(
            &app,
            TestRequest::post()
                .uri("/articles")
                .insert_header(header)
                .to_request(),
        )
        .await
    };
    ask("api", "articles:write").await.assert_allowed();
    ask("api", "articles:read").await.assert_refused(403);
    ask("another", "articles:write").await.assert_refused(401);
}
