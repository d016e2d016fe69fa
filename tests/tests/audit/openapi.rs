//! What the document says is what a guest gets.

use actix_web::test::init_service;
use actix_web::{App, get, web};
use nestguard::openapi::Security;
use nestguard::prelude::*;
use nestguard::testing::Audit;
use nestguard::{GuardsBuilder, RolesGuard};
use nestguard_tests::{request, send};
use serde_json::{Value, json};
use utoipa::OpenApi;
use utoipa::openapi::security::{ApiKey, ApiKeyValue, SecurityScheme};

use crate::fixtures::{Throttle, User, builder, handler};

macro_rules! routes {
    ($($path:tt $(#[$($rule:tt)*])* $name:ident;)*) => {
        $(
            #[utoipa::path(get, path = $path)]
            #[get($path)]
            $(#[$($rule)*])*
            async fn $name() -> &'static str {
                handler().await
            }
        )*

        #[derive(OpenApi)]
        #[openapi(paths($($name),*, staff))]
        struct Api;

        fn mount(app: &mut web::ServiceConfig) {
            app$(.service($name))*.service(web::scope("/staff").wrap(staff_only()).service(staff));
        }
    };
}

routes! {
    "/open" #[public] open;
    "/guarded" #[guarded] bare;
    "/admin" #[roles("admin", "root")] #[require_permissions("a", any("b", "c"))] admin;
    "/peek" #[public] #[can("peek")] peek;
    "/poke" #[public] #[can("poke")] poke;
    "/private-peek" #[can("peek")] private_peek;
    "/policy" #[public] #[check_policies(|_| true)] policy;
    "/throttled" #[use_guards(Throttle)] throttled;
    "/plain" plain;
    "/assets/logo" logo;
}

#[utoipa::path(get, path = "/staff/news")]
#[get("/news")]
#[public]
async fn staff() -> &'static str {
    handler().await
}

fn staff_only() -> Require {
    Require::roles(["staff"])
}

fn base() -> GuardsBuilder {
    builder(module_path!())
        .define("peek", |_: Option<&User>| true)
        .define("poke", |_: &User| true)
        .abilities(|_: &User| Ability::builder().build())
        .public_path("/assets")
}

fn security(guards: &Guards) -> Security {
    Security::bearer(guards)
        .plain("GET /plain")
        .plain("GET /assets/logo")
        .require("/staff", staff_only())
}

fn document(security: &Security) -> Value {
    let mut document = Api::openapi();
    security.apply(&mut document).unwrap();
    json!(document)
}

struct SignedIn;

impl CanActivate for SignedIn {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        AuthGuard.can_activate(ctx).await
    }
}

#[actix_web::test]
async fn a_guest_is_treated_as_the_document_says() {
    for guards in [
        base(),
        base().global(AuthGuard),
        base().global(RolesGuard),
        base().global(Throttle),
        base().global(SignedIn),
    ] {
        let guards = guards.build().unwrap();
        let app = init_service(App::new().wrap(guards.clone()).configure(mount)).await;
        let by_name = document(&security(&guards).refuses_guests::<SignedIn>());
        let by_route = Security::bearer(&guards).audit(&Audit::of(&app).await);
        assert_eq!(by_name, document(&by_route.refuses_guests::<SignedIn>()));

        let paths = by_name["paths"].as_object().unwrap();
        assert_eq!(paths.len(), 11);
        for (path, item) in paths {
            let reply = send(&app, request(&format!("GET {path}"))).await;
            if item["get"]["security"]
                .as_array()
                .unwrap()
                .contains(&json!({}))
            {
                reply.assert_allowed();
            } else {
                assert_eq!(
                    (reply.status, &*reply.body),
                    (401, nestguard_tests::UNAUTHORIZED)
                );
                // A plain read is checked on its way out.
                assert_eq!(reply.handler_ran(), path == "/plain", "{path}");
                assert!(item["get"]["responses"]["401"].is_object());
            }
        }
    }
}

#[test]
fn each_kind_of_route_has_its_requirement() {
    let document = document(&security(&base().build().unwrap()));
    for (path, expected, guests) in [
        ("/open", json!([{}]), "admitted"),
        ("/guarded", json!([{}]), "admitted"),
        ("/peek", json!([{}, {"bearer": []}]), "checked"),
        ("/throttled", json!([{}, {"bearer": []}]), "checked"),
        ("/poke", json!([{"bearer": []}]), "refused"),
        ("/staff/news", json!([{"bearer": []}]), "refused"),
    ] {
        let operation = &document["paths"][path]["get"];
        assert_eq!(operation["security"], expected, "{path}");
        assert_eq!(operation["x-nestguard"]["guests"], guests, "{path}");
        assert_eq!(
            operation["responses"]["403"].is_null(),
            guests == "admitted",
            "{path}"
        );
    }
}

#[test]
fn a_guarded_operation_has_its_refusals_roles_and_permissions() {
    let cookie = SecurityScheme::ApiKey(ApiKey::Cookie(ApiKeyValue::new("id")));
    let document = document(&security(&base().build().unwrap()).or("session", cookie));
    let operation = &document["paths"]["/admin"]["get"];
    assert_eq!(
        operation["security"],
        json!([{"bearer": []}, {"session": []}])
    );
    assert_eq!(
        operation["x-nestguard"]["roles"],
        json!([["admin", "root"]])
    );
    assert_eq!(
        operation["x-nestguard"]["permissions"],
        json!(["all of [a, one of [b, c]]"])
    );
    for status in ["401", "403"] {
        let schema = &operation["responses"][status]["content"]["application/json"]["schema"];
        let schema = document
            .pointer(&schema["$ref"].as_str().unwrap()[1..])
            .unwrap();
        assert_eq!(schema["required"], json!(["statusCode", "message"]));
    }
    assert_eq!(
        document["components"]["securitySchemes"]["bearer"],
        json!({"type": "http", "scheme": "bearer"})
    );
}

#[test]
fn what_the_author_wrote_stays_and_a_second_run_changes_nothing() {
    #[utoipa::path(get, path = "/own", operation_id = "admin", security((), ("oauth" = ["read"])), responses((status = 403, description = "Mine")))]
    #[expect(dead_code)]
    fn own() {}

    #[derive(OpenApi)]
    #[openapi(paths(own))]
    struct Own;

    let (security, mut document) = (Security::bearer(&base().build().unwrap()), Own::openapi());
    security.apply(&mut document).unwrap();
    let once = json!(document);
    assert_eq!(
        once["paths"]["/own"]["get"]["security"],
        json!([{"oauth": ["read"]}])
    );
    assert_eq!(
        once["paths"]["/own"]["get"]["responses"]["403"],
        json!({"description": "Mine"})
    );
    security.apply(&mut document).unwrap();
    assert_eq!(json!(document), once);
}
