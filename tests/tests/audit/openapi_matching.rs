//! An operation gets its own handler's rules, or is reported.

use actix_web::test::init_service;
use actix_web::{App, get};
use nestguard::openapi::Security;
use nestguard::prelude::*;
use nestguard::testing::Audit;
use serde_json::{Value, json};
use utoipa::OpenApi;

use crate::fixtures::guards;

#[controller("/cats")]
#[roles("admin")]
mod cats {
    use super::*;

    #[utoipa::path]
    #[get("")]
    pub async fn list() -> &'static str {
        ""
    }

    #[utoipa::path(tag = "Pets")]
    #[get(r"/{id:\d+}")]
    pub async fn show() -> &'static str {
        ""
    }

    #[utoipa::path(delete, path = "/cats/{id}", operation_id = "removeCat")]
    #[actix_web::delete("/{id}")]
    pub async fn remove() -> &'static str {
        ""
    }

    #[utoipa::path(tag = "Pets", method(get, put), path = "/cats/name")]
    #[actix_web::route("/name", method = "GET", method = "PUT")]
    pub async fn name() -> &'static str {
        ""
    }
}

#[controller("/dogs")]
#[public]
mod dogs {
    use super::*;

    #[utoipa::path]
    #[get("")]
    pub async fn list() -> &'static str {
        ""
    }

    #[utoipa::path(tag = "Pets")]
    #[get("/{id}")]
    pub async fn show() -> &'static str {
        ""
    }
}

/// Plain handlers, with the names of enrolled ones.
mod birds {
    #[utoipa::path(delete, path = "/birds")]
    #[expect(dead_code)]
    pub fn remove() {}

    #[utoipa::path(get, path = "/birds", tag = "Pets")]
    #[expect(dead_code)]
    pub fn name() {}
}

fn security() -> Security {
    Security::bearer(&guards(module_path!()))
}

/// The document's paths, and the operations that were reported.
fn apply<A: OpenApi>(security: &Security) -> (Value, Vec<String>) {
    let mut document = A::openapi();
    let error = security.apply(&mut document).err();
    let reported = error
        .iter()
        .flat_map(|it| it.operations().map(str::to_owned));
    (json!(document.paths), reported.collect())
}

#[derive(OpenApi)]
#[openapi(paths(
    cats::list,
    cats::show,
    cats::remove,
    cats::name,
    dogs::list,
    dogs::show
))]
struct Pets;

#[test]
fn namesakes_are_told_apart_by_module_or_reported() {
    let (paths, reported) = apply::<Pets>(&security());
    assert_eq!(
        paths["/cats"]["get"]["x-nestguard"]["roles"],
        json!([["admin"]])
    );
    assert_eq!(paths["/dogs"]["get"]["security"], json!([{}]));
    assert_eq!(
        paths["/cats/name"]["put"]["security"],
        json!([{"bearer": []}])
    );
    assert_eq!(
        reported,
        ["GET /cats/{id}", "DELETE /cats/{id}", "GET /dogs/{id}"]
    );
    assert!(paths["/dogs/{id}"]["get"]["security"].is_null());
}

#[actix_web::test]
async fn naming_the_handlers_and_an_audit_agree() {
    let named = security()
        .handler("GET /cats/{id}", "cats::show")
        .handler("DELETE /cats/{id}", "remove")
        .handler("GET /dogs/{id}", "audit::openapi_matching::dogs::show");
    let (paths, reported) = apply::<Pets>(&named);
    assert_eq!(reported, [""; 0]);
    assert_eq!(
        paths["/cats/{id}"]["get"]["security"],
        json!([{"bearer": []}])
    );
    assert_eq!(paths["/dogs/{id}"]["get"]["security"], json!([{}]));

    let app = App::new()
        .wrap(guards(module_path!()))
        .service(cats::Controller)
        .service(dogs::Controller);
    let audit = Audit::of(&init_service(app).await).await;
    assert_eq!(apply::<Pets>(&security().audit(&audit)), (paths, reported));
}

#[actix_web::test]
async fn an_audit_reports_an_operation_that_is_not_mounted() {
    let app = App::new()
        .wrap(guards(module_path!()))
        .service(cats::Controller);
    let audit = Audit::of(&init_service(app).await).await;
    assert_eq!(
        apply::<Pets>(&security().audit(&audit)).1,
        ["GET /dogs", "GET /dogs/{id}"]
    );
}

#[test]
fn a_plain_namesake_gets_no_rules() {
    #[derive(OpenApi)]
    #[openapi(paths(birds::remove, birds::name, cats::name))]
    struct Birds;

    let (paths, reported) = apply::<Birds>(&security());
    assert_eq!(
        reported,
        [
            "GET /birds",
            "DELETE /birds",
            "GET /cats/name",
            "PUT /cats/name"
        ]
    );
    assert!(paths["/birds"]["delete"]["security"].is_null());
    let placed = security().plain("GET /birds").plain("DELETE /birds");
    assert_eq!(apply::<Birds>(&placed).1, [""; 0]);
}

#[test]
fn a_nested_document_is_matched() {
    #[derive(OpenApi)]
    #[openapi(paths(cats::list, dogs::list))]
    struct Lists;

    #[derive(OpenApi)]
    #[openapi(nest((path = "/v1", api = Lists)))]
    struct Outer;

    let (paths, reported) = apply::<Outer>(&security());
    assert_eq!(reported, [""; 0]);
    assert_eq!(
        paths["/v1/cats"]["get"]["security"],
        json!([{"bearer": []}])
    );
}

#[test]
fn a_hint_that_fits_nothing_is_reported() {
    let wrong = security()
        .plain("GET /gone")
        .require("/ca", Require::authenticated())
        .handler("GET /cats", "list")
        .handler("GET /dogs", "ogs::list");
    let message = wrong.apply(&mut Pets::openapi()).unwrap_err().to_string();
    for expected in [
        "GET /gone: it was",
        "/ca: it was",
        "`list` could be any of",
        "no enrolled handler is `ogs::list`",
    ] {
        assert!(message.contains(expected), "{message}");
    }
}
