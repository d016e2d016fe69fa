//! What the audit says of enrolled routes.

use actix_web::middleware::{Next, from_fn};
use actix_web::test::init_service;
use actix_web::{App, dev::ServiceRequest, get, route, web};
use nestguard::prelude::*;
use nestguard::testing::Audit;
use nestguard_tests::take_trail;
use serde_json::json;

use crate::fixtures::{Throttle, guards, handler, rows};

#[controller("/cats")]
#[roles("member")]
#[use_guards(Throttle)]
mod cats {
    use super::*;

    #[get("")]
    async fn list() -> &'static str {
        handler().await
    }

    #[actix_web::post("")]
    #[roles("admin")]
    #[require_permissions("cats.create")]
    async fn create() -> &'static str {
        handler().await
    }
}

#[get("/dogs")]
#[public]
async fn list() -> &'static str {
    handler().await
}
const LIST_LINE: u32 = line!() - 3;

#[guarded]
async fn by_hand() -> &'static str {
    handler().await
}

#[route("/both", method = "GET", method = "PUT")]
#[guarded]
async fn both() -> &'static str {
    handler().await
}

async fn audit(mount: fn(&mut web::ServiceConfig)) -> Audit {
    let app = App::new().wrap(guards(module_path!())).configure(mount);
    let audit = Audit::of(&init_service(app).await).await;
    assert_eq!(take_trail(), [""; 0], "nothing of the app may run");
    audit
}

#[actix_web::test]
async fn rows_have_the_rules_of_require_controller_and_handler() {
    let audit = audit(|app| {
        let inner = web::scope("/v1")
            .wrap(Require::roles(["staff"]))
            .service(cats::Controller);
        app.service(
            web::scope("/api")
                .wrap(Require::authenticated())
                .service(inner),
        );
    })
    .await;
    audit.assert_covered();
    let create = audit.route("POST", "/api/v1/cats").unwrap();
    assert_eq!(create.handler(), Some("audit::table::cats::create"));
    assert_eq!(create.global_guards(), ["guard: AuthGuard"]);
    assert_eq!(
        create.rules(),
        [
            "Require guard: AuthGuard",
            "Require roles: needs one of [staff]",
            "guard: Throttle",
            "roles: needs one of [admin]",
            "permissions: needs cats.create",
        ]
    );
    let read = audit.route("GET", "/api/v1/cats").unwrap();
    assert_eq!(read.rules().last().unwrap(), "roles: needs one of [member]");
}

#[actix_web::test]
async fn two_handlers_with_one_name_keep_their_own_rules() {
    let audit = audit(|app| {
        app.service(list).service(cats::Controller);
    })
    .await;
    let [cats, dogs] = ["/cats", "/dogs"].map(|path| audit.route("GET", path).unwrap());
    assert_eq!(
        (cats.handler(), cats.is_public()),
        (Some("audit::table::cats::list"), false)
    );
    assert_eq!(
        (dogs.handler(), dogs.is_public()),
        (Some("audit::table::list"), true)
    );
}

#[actix_web::test]
async fn the_table_and_the_json_are_fit_for_a_snapshot() {
    let audit = audit(|app| {
        app.service(list);
    })
    .await;
    let location = format!("tests/tests/audit/table.rs:{LIST_LINE}");
    assert_eq!(
        audit.to_string(),
        format!(
            "METHOD  PATH   HANDLER             LOCATION                       RULES\n\
         GET     /dogs  audit::table::list  {location}  public; global guard: AuthGuard\n"
        )
    );
    assert_eq!(
        json!(audit),
        json!([{
            "method": "GET", "path": "/dogs", "coverage": "enrolled", "handler": "audit::table::list",
            "location": location, "public": true, "global_guards": ["guard: AuthGuard"], "rules": [],
            "exempt": false, "note": null,
        }])
    );
}

#[actix_web::test]
async fn the_order_of_mounting_does_not_show() {
    fn shared(audit: Audit) -> impl Clone + Send + Sync + PartialEq + std::fmt::Debug {
        audit
    }
    let one = audit(|app| {
        app.service(list).service(both).service(cats::Controller);
    })
    .await;
    let other = audit(|app| {
        app.service(cats::Controller).service(both).service(list);
    })
    .await;
    assert_eq!(
        rows(&one),
        [
            "GET /both enrolled",
            "PUT /both enrolled",
            "GET /cats enrolled",
            "POST /cats enrolled",
            "GET /dogs enrolled",
        ]
    );
    assert_eq!(shared(one), shared(other));
}

#[actix_web::test]
async fn parameters_and_regular_expressions_are_filled_in() {
    let audit = audit(|app| {
        for pattern in [
            "/",
            "/a/{id}",
            r"/b/{id:\d+}",
            "/b/{slug}",
            "/c/{slug:[a-z]+}",
            "/c/{other}",
            "/d/{id:[0-9a-f]{8}-[0-9a-f]{4}}",
            "/e/{kind:(?:cat|dog)s}/{name}.{ext}",
            "/f/{tail}*",
            "/g/{tail:.*}",
            "/h/caf\u{e9} au lait",
        ] {
            app.route(pattern, web::delete().to(by_hand));
        }
        app.service(web::resource(["/one", "/two"]).post(by_hand));
        app.service(web::resource("/any").to(by_hand));
        app.service(web::scope("/t/{tenant}").route("", web::get().to(by_hand)));
    })
    .await;
    assert_eq!(audit.routes().len(), 15, "{audit}");
    let found =
        |it: &nestguard::testing::AuditedRoute| it.handler() == Some("audit::table::by_hand");
    assert!(audit.routes().iter().all(found), "{audit}");
}

#[actix_web::test]
async fn a_route_behind_a_parameter_of_another_method_is_found() {
    let audit = audit(|app| {
        app.route("/{id}", web::delete().to(by_hand)).service(list);
    })
    .await;
    assert_eq!(
        rows(&audit),
        ["GET /dogs enrolled", "DELETE /{id} enrolled"],
        "{audit}"
    );
}

#[actix_web::test]
async fn async_middleware_is_passed() {
    let audit = audit(|app| {
        let slow = from_fn(async |request: ServiceRequest, next: Next<_>| {
            tokio::task::yield_now().await;
            next.call(request).await
        });
        app.service(
            web::scope("/s")
                .wrap(Require::authenticated())
                .wrap(slow)
                .service(list),
        );
    })
    .await;
    let row = audit.route("GET", "/s/dogs").unwrap();
    assert_eq!(row.rules(), ["Require guard: AuthGuard"]);
    assert!(!row.is_public());
}

#[actix_web::test]
async fn a_plain_write_with_an_enrolled_name_does_not_run_behind_require() {
    mod twice {
        #[actix_web::post("/purge")]
        #[nestguard::guarded]
        pub async fn purge() -> &'static str {
            ""
        }
    }
    #[actix_web::post("/purge")]
    async fn purge() -> &'static str {
        handler().await
    }

    let admin = web::scope("/admin")
        .wrap(Require::roles(["admin"]))
        .service(purge);
    let app = App::new()
        .wrap(guards(module_path!()))
        .service(twice::purge)
        .service(admin);
    let audit = Audit::of(&init_service(app).await).await;
    assert_eq!(
        rows(&audit),
        ["POST /admin/purge required", "POST /purge enrolled"]
    );
    assert_eq!(take_trail(), [""; 0]);
}
