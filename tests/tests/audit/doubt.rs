//! A route that no probe reaches is unclassified, and never missing or mistaken for another.

use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::error::ErrorUnauthorized;
use actix_web::http::header::{HOST, HeaderValue};
use actix_web::middleware::{Next, from_fn};
use actix_web::test::init_service;
use actix_web::{App, HttpResponse, get, guard, post, web};
use nestguard::prelude::*;
use nestguard::testing::{Audit, AuditBuilder};

use crate::fixtures::{guards, handler, panic_of, rows};

#[get("/cats")]
#[guarded]
async fn show() -> &'static str {
    handler().await
}

#[post("/renamed", name = "custom")]
#[roles("admin")]
async fn renamed() -> &'static str {
    handler().await
}

#[guarded]
async fn enrolled() -> &'static str {
    handler().await
}

async fn audit_with(audit: AuditBuilder, mount: fn(&mut web::ServiceConfig)) -> Audit {
    let app = App::new().wrap(guards(module_path!())).configure(mount);
    audit.run(&init_service(app).await).await
}

async fn expect(mount: fn(&mut web::ServiceConfig), expected: &[&str]) {
    let audit = audit_with(Audit::builder(), mount).await;
    assert_eq!(rows(&audit), expected, "{audit}");
    assert!(panic_of(|| audit.assert_covered()).contains("(unclassified)"));
}

#[actix_web::test]
async fn a_route_shadowed_by_a_pattern() {
    expect(
        |app| {
            app.route("/a/{id}", web::get().to(enrolled))
                .route("/a/new", web::get().to(handler));
        },
        &["GET /a/new unclassified", "GET /a/{id} enrolled"],
    )
    .await;
}

#[actix_web::test]
async fn a_route_shadowed_by_its_twin() {
    expect(
        |app| {
            app.service(show).route("/cats", web::get().to(handler));
        },
        &["* /cats unclassified", "GET /cats enrolled"],
    )
    .await;
    expect(
        |app| {
            app.service(web::resource("/a").get(enrolled).get(handler));
        },
        &["* /a unclassified", "GET /a enrolled"],
    )
    .await;
}

#[actix_web::test]
async fn a_route_in_a_swallowed_scope() {
    expect(
        |app| {
            app.service(web::scope("/s").service(show));
            app.service(web::scope("/s").route("/b", web::get().to(enrolled)));
        },
        &["GET /s/b unclassified", "GET /s/cats enrolled"],
    )
    .await;
}

#[actix_web::test]
async fn a_route_behind_a_host_guard_until_the_host_is_given() {
    fn mount(app: &mut web::ServiceConfig) {
        app.service(
            web::scope("/s")
                .guard(guard::Host("admin.test"))
                .service(show),
        );
    }
    expect(mount, &["GET /s/cats unclassified"]).await;
    let with_host = Audit::builder().header(HOST, HeaderValue::from_static("admin.test"));
    assert_eq!(
        rows(&audit_with(with_host, mount).await),
        ["GET /s/cats enrolled"]
    );
}

#[actix_web::test]
async fn a_plain_twin_on_another_host() {
    expect(
        |app| {
            let hidden = web::scope("/s").guard(guard::Host("admin.test"));
            app.service(hidden.route("/cats", web::get().to(handler)));
            app.service(web::scope("/s").service(show));
        },
        &["* /s/cats unclassified", "GET /s/cats enrolled"],
    )
    .await;
}

#[actix_web::test]
async fn a_plain_twin_behind_a_header_guard() {
    fn mount(app: &mut web::ServiceConfig) {
        let hidden = web::get()
            .guard(guard::Header("x-key", "s3cret"))
            .to(handler);
        app.service(web::resource("/a").route(hidden).get(enrolled));
    }
    expect(mount, &["* /a unclassified", "GET /a enrolled"]).await;
    let audit = audit_with(Audit::builder().exempt("* /a"), mount).await;
    audit.assert_covered();
    assert!(!audit.to_string().contains("s3cret"));
}

#[actix_web::test]
async fn a_default_service_is_not_taken_for_the_route() {
    expect(
        |app| {
            let route = web::get().guard(guard::fn_guard(|_| false)).to(enrolled);
            app.route("/a", route)
                .default_service(web::to(HttpResponse::Ok));
        },
        &["GET /a unclassified"],
    )
    .await;
}

#[actix_web::test]
async fn middleware_that_answers_in_front_of_an_enrolled_handler() {
    expect(
        |app| {
            let lock = from_fn(async |request: ServiceRequest, _: Next<_>| {
                Ok::<_, actix_web::Error>(
                    request.into_response(HttpResponse::Unauthorized().finish()),
                )
            });
            app.route("/a", web::get().to(enrolled).wrap(lock));
        },
        &["GET /a unclassified"],
    )
    .await;
}

#[actix_web::test]
async fn a_write_under_a_custom_name_until_it_is_entered() {
    fn mount(app: &mut web::ServiceConfig) {
        app.service(renamed);
    }
    expect(mount, &["POST /renamed unclassified"]).await;
    let audit = audit_with(Audit::builder().enter("POST /renamed"), mount).await;
    assert_eq!(audit.routes()[0].handler(), Some("audit::doubt::renamed"));
}

#[actix_web::test]
async fn a_pattern_that_no_sample_fits_until_an_example_is_given() {
    fn mount(app: &mut web::ServiceConfig) {
        app.route("/{a:[^!]+}", web::get().to(enrolled))
            .route("/{b}", web::get().to(enrolled));
    }
    expect(mount, &["GET /{a:[^!]+} enrolled", "GET /{b} unclassified"]).await;
    audit_with(Audit::builder().example("/{b}", "/!"), mount)
        .await
        .assert_covered();
}

#[actix_web::test]
async fn a_handler_that_panics_or_hangs_costs_only_its_row() {
    async fn panics() -> &'static str {
        panic!("on purpose")
    }
    expect(
        |app| {
            app.route(
                "/hangs",
                web::get().to(std::future::pending::<&'static str>),
            );
            app.route("/panics", web::get().to(panics)).service(show);
        },
        &[
            "GET /cats enrolled",
            "GET /hangs unclassified",
            "GET /panics unclassified",
        ],
    )
    .await;
}

#[actix_web::test]
async fn an_enrolled_handler_outside_the_guards() {
    let inside = web::scope("/in").wrap(guards(module_path!())).service(show);
    let audit = Audit::of(&init_service(App::new().service(show).service(inside)).await).await;
    assert_eq!(
        rows(&audit),
        ["GET /cats unclassified", "GET /in/cats enrolled"]
    );
}

#[actix_web::test]
async fn an_app_that_cannot_be_listed() {
    let lock = from_fn(async |_: ServiceRequest, _: Next<_>| {
        Err::<ServiceResponse, _>(ErrorUnauthorized("locked"))
    });
    let app = App::new()
        .wrap(guards(module_path!()))
        .wrap(lock)
        .service(show);
    let audit = Audit::of(&init_service(app).await).await;
    assert!(panic_of(|| audit.assert_covered()).contains("locked"));
}
