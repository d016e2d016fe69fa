//! `#[require_scopes]`.

use actix_web::test::init_service;
use actix_web::{App, HttpRequest, web};
use nestguard::Scopes;
use nestguard::jwt::Jwt;
use nestguard::openapi::Security;
use nestguard::prelude::*;
use nestguard::routes::get;
use nestguard_tests::{FORBIDDEN, ran, request, send};
use serde_json::{Value, json};

use crate::tokens::{bearer, keys};

#[derive(serde::Deserialize)]
struct Claims {
    #[serde(alias = "scp", default)]
    scope: Scopes,
    #[serde(default)]
    roles: Vec<String>,
}

#[derive(Principal)]
struct User {
    #[principal(scopes)]
    scopes: Scopes,
    #[principal(roles, permissions)]
    roles: Vec<String>,
}

#[get("/write")]
#[require_scopes("a:write", any("b", "c"))]
async fn write() -> &'static str {
    ran("handler");
    ""
}

#[get("/either")]
#[any_rule(roles("admin"), require_scopes("b"))]
async fn either() -> &'static str {
    ran("handler");
    ""
}

fn guards() -> Guards {
    let user_of = async |claims: Claims, _: &HttpRequest| {
        Ok(Some(User {
            scopes: claims.scope,
            roles: claims.roles,
        }))
    };
    let session = async |request: &HttpRequest| {
        let user = User {
            scopes: Scopes::unrestricted(),
            roles: Vec::new(),
        };
        Ok(request.headers().contains_key("x-session").then_some(user))
    };
    let sources = nestguard::first_of((Jwt::new(keys(), user_of).audience("api"), session));
    Guards::builder()
        .discover_in(module_path!())
        .authenticate(sources)
        .strict()
        .build()
        .unwrap()
}

fn routes(config: &mut web::ServiceConfig) {
    let plain = web::resource("/plain").wrap(Require::scopes(["b"]));
    config.service((
        write,
        either,
        plain.get(async || {
            ran("handler");
            ""
        }),
    ));
}

#[actix_web::test]
async fn a_token_needs_its_scopes_and_nothing_else_stands_in() {
    let app = init_service(App::new().wrap(guards()).configure(routes)).await;
    for (path, claims, lacking) in [
        ("/write", json!({"scope": "c  a:write"}), None),
        ("/write", json!({"scp": ["a:write", "b"]}), None),
        ("/write", json!({"scope": "a:write"}), Some("a:write b c")),
        (
            "/write",
            json!({"scope": "* a:* A:WRITE b"}),
            Some("a:write b c"),
        ),
        (
            "/write",
            json!({"roles": ["a:write", "b", "*"]}),
            Some("a:write b c"),
        ),
        ("/either", json!({"scope": "b"}), None),
        ("/either", json!({"roles": ["admin"]}), None),
        ("/either", json!({"scope": "admin"}), Some("b")),
        ("/plain", json!({"scope": "b"}), None),
        ("/plain", json!({}), Some("b")),
    ] {
        let reply = send(
            &app,
            request(&format!("GET {path}")).insert_header(("authorization", bearer(claims))),
        )
        .await;
        let Some(scopes) = lacking else {
            reply.assert_allowed();
            continue;
        };
        reply.assert_refused(FORBIDDEN);
        let challenge = format!(r#"Bearer error="insufficient_scope", scope="{scopes}""#);
        assert_eq!(reply.header("www-authenticate"), Some(&*challenge));
    }
    assert_eq!(send(&app, request("GET /write")).await.status, 401);
    send(
        &app,
        request("GET /write").insert_header(("x-session", "1")),
    )
    .await
    .assert_allowed();
}

#[actix_web::test]
async fn a_user_type_with_no_scopes_is_a_mistake() {
    #[derive(Principal)]
    struct Bare;

    let builder = || {
        Guards::builder()
            .discover_in(module_path!())
            .authenticate(async |_: &HttpRequest| Ok(Some(Bare)))
    };
    assert!(
        builder()
            .strict()
            .build()
            .unwrap_err()
            .to_string()
            .contains("#[principal(scopes)]")
    );
    let app = init_service(
        App::new()
            .wrap(builder().build().unwrap())
            .configure(routes),
    )
    .await;
    send(&app, request("GET /write"))
        .await
        .assert_failed("#[principal(scopes)]");
}

#[test]
fn openapi_lists_them_for_oauth_schemes_and_names_them_for_all() {
    let described = |scheme: Value| {
        let mut document =
            json!({"openapi": "3.1.0", "paths": {"/write": {"get": {"operationId": "write"}}}});
        Security::new_json(&guards(), "id", scheme)
            .apply_json(&mut document)
            .unwrap();
        document["paths"]["/write"]["get"].take()
    };
    let oidc =
        described(json!({"type": "openIdConnect", "openIdConnectUrl": "https://id.example.com"}));
    assert_eq!(
        oidc["security"],
        json!([{"id": ["a:write", "b"]}, {"id": ["a:write", "c"]}])
    );
    let bearer = described(json!({"type": "http", "scheme": "bearer"}));
    assert_eq!(bearer["security"], json!([{"id": []}]));
    assert_eq!(
        bearer["x-nestguard"]["scopes"],
        json!(["all of [a:write, one of [b, c]]"])
    );
}

#[cfg(feature = "testing")]
#[actix_web::test]
async fn the_audit_shows_them() {
    let app = init_service(App::new().wrap(guards()).configure(routes)).await;
    let audit = nestguard::testing::Audit::of(&app).await;
    assert_eq!(
        audit.route("GET", "/write").unwrap().rules(),
        ["scopes: needs all of [a:write, one of [b, c]]"]
    );
    assert_eq!(
        audit.route("GET", "/plain").unwrap().rules(),
        ["Require scopes: needs all of [b]"]
    );
}
