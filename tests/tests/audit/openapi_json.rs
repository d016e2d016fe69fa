//! Documents as JSON, from utoipa 5 or a file, and whether what we write is valid.

use std::io::Write;
use std::process::{Command, Stdio};

use nestguard::openapi::Security;
use nestguard::prelude::*;
use nestguard::routes::{get, put};
use serde_json::{Value, json};

use crate::fixtures::builder;

#[derive(serde::Deserialize)]
struct CatId(#[expect(dead_code, reason = "only its shape counts")] u32);

struct Cat;

impl LoadModel for Cat {
    type Key = CatId;

    async fn load(_: CatId, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        Ok(None)
    }
}

#[utoipa::path(responses((status = 200, description = "OK")))]
#[put("/shelters/{shelter}/cats/{cat}")]
#[roles("admin")]
async fn edit(_cat: Model<Cat>) -> &'static str {
    "edited"
}

#[get("/health")]
#[public]
async fn health() -> &'static str {
    "ok"
}

const PATH: &str = "/shelters/{shelter}/cats/{cat}";

fn security() -> Security {
    Security::bearer(&builder(module_path!()).deny_guests().build().unwrap())
}

fn from_utoipa_6() -> Value {
    #[derive(utoipa::OpenApi)]
    #[openapi(paths(edit), info(license(name = "MIT")))]
    struct Api;

    let mut document = <Api as utoipa::OpenApi>::openapi();
    security().apply(&mut document).unwrap();
    json!(document)
}

fn from_utoipa_5() -> Value {
    use utoipa5 as utoipa;

    #[utoipa::path(put, path = "/shelters/{shelter}/cats/{cat}", responses((status = 200, description = "OK")))]
    #[expect(dead_code, reason = "it only describes the handler of this name")]
    fn edit() {}

    #[derive(utoipa::OpenApi)]
    #[openapi(paths(edit), info(license(name = "MIT")))]
    struct Api;

    let mut document = json!(<Api as utoipa::OpenApi>::openapi());
    security().apply_json(&mut document).unwrap();
    document
}

fn from_a_file() -> Value {
    let ok = json!({ "200": { "description": "OK" } });
    let mut document = json!({
        "openapi": "3.1.0",
        "info": { "title": "Shelter", "version": "1" },
        "security": [{ "oauth": ["cats"] }],
        "paths": {
            "x-owner": { "get": "not an operation" },
            "/health": { "get": { "operationId": "health", "responses": ok } },
            PATH: {
                "parameters": [{ "$ref": "#/components/parameters/shelter" }],
                "put": { "operationId": "edit", "responses": ok },
                "get": { "operationId": "show", "security": [{ "oauth": ["read"] }], "responses": ok },
            },
        },
        "components": {
            "parameters": { "shelter": { "name": "shelter", "in": "path", "required": true, "schema": {} } },
            "securitySchemes": { "oauth": { "type": "openIdConnect", "openIdConnectUrl": "https://id.example" } },
        },
    });
    let key = json!({ "type": "apiKey", "in": "header", "name": "x-api-key" });
    security()
        .or_json("key", key)
        .apply_json(&mut document)
        .unwrap();
    document
}

#[test]
fn a_model_gives_its_path_parameter_and_a_404_with_either_utoipa() {
    for document in [from_utoipa_5(), from_utoipa_6()] {
        let operation = &document["paths"][PATH]["put"];
        let parameter = |name, kind| json!({ "name": name, "in": "path", "required": true, "schema": { "type": kind } });
        assert_eq!(
            operation["parameters"],
            json!([parameter("shelter", "string"), parameter("cat", "integer")])
        );
        let statuses: Vec<_> = operation["responses"].as_object().unwrap().keys().collect();
        assert_eq!(statuses, ["200", "401", "403", "404"]);
        assert_eq!(operation["security"], json!([{ "bearer": [] }]));
        assert_eq!(operation["x-nestguard"]["roles"], json!([["admin"]]));
    }
}

#[test]
fn what_a_file_says_is_kept_with_the_scopes_of_its_top_level_security() {
    let paths = &from_a_file()["paths"];
    assert_eq!(
        paths[PATH]["put"]["security"],
        json!([{ "oauth": ["cats"] }])
    );
    assert_eq!(
        paths[PATH]["get"]["security"],
        json!([{ "oauth": ["read"] }])
    );
    assert_eq!(paths["/health"]["get"]["security"], json!([{}]));
    assert_eq!(
        paths[PATH]["put"]["parameters"].as_array().unwrap().len(),
        1
    );
}

#[test]
fn what_is_no_document_is_an_error() {
    for mut document in [
        json!([]),
        json!({ "swagger": "2.0" }),
        json!({ "openapi": "3.1.0", "components": [] }),
        json!({ "openapi": "3.1.0", "paths": { "/a": { "get": 1 } } }),
        json!({ "openapi": "3.1.0", "paths": { "/a": { "get": { "responses": [] } } } }),
    ] {
        assert!(security().apply_json(&mut document).is_err(), "{document}");
    }
}

fn is_valid(document: &Value) -> bool {
    let mut command = Command::new("openapi-spec-validator");
    let mut validator = command.arg("-").stdin(Stdio::piped()).spawn().unwrap();
    let input = validator.stdin.take();
    input
        .unwrap()
        .write_all(document.to_string().as_bytes())
        .unwrap();
    validator.wait().unwrap().success()
}

#[test]
#[ignore = "needs openapi-spec-validator, from PyPI"]
fn a_validator_accepts_what_we_write() {
    for mut document in [from_utoipa_5(), from_utoipa_6(), from_a_file()] {
        assert!(is_valid(&document), "{document:#}");
        document["paths"][PATH]["put"]["parameters"] = json!([]);
        assert!(
            !is_valid(&document),
            "the validator misses a missing parameter"
        );
    }
}
