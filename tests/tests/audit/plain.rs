//! Plain routes are named, and run only where nothing else can tell them from enrolled ones.

use actix_web::dev::ServiceRequest;
use actix_web::middleware::{Next, from_fn};
use actix_web::test::init_service;
use actix_web::{App, get, post, web};
use nestguard::prelude::*;
use nestguard::testing::Audit;
use nestguard_tests::{ran, take_trail};

use crate::fixtures::{builder, guards, handler, panic_of, rows};

#[get("/cats")]
#[guarded]
async fn list() -> &'static str {
    handler().await
}

#[post("/cats")]
async fn forgotten() -> &'static str {
    handler().await
}

#[actix_web::test]
async fn a_plain_post_beside_an_enrolled_get_is_named_and_does_not_run() {
    for plain_first in [false, true] {
        let app = App::new().wrap(guards(module_path!()));
        let app = if plain_first {
            app.service(forgotten).service(list)
        } else {
            app.service(list).service(forgotten)
        };
        let audit = Audit::of(&init_service(app).await).await;
        assert_eq!(rows(&audit), ["GET /cats enrolled", "POST /cats plain"]);
        let message = panic_of(|| audit.assert_covered());
        assert!(
            message.contains("POST    /cats  (plain)") && !message.contains("GET"),
            "{message}"
        );
        assert_eq!(take_trail(), [""; 0]);
    }
}

#[actix_web::test]
async fn plain_routes_mounted_by_hand_are_named_and_do_not_run() {
    let app = App::new()
        .wrap(guards(module_path!()))
        .service(list)
        .route("/cats", web::put().to(handler))
        .route("/flush", web::post().to(handler))
        .service(web::resource("/both").get(handler).delete(handler))
        .service(web::resource("/any").to(handler));
    let audit = Audit::of(&init_service(app).await).await;
    assert_eq!(
        rows(&audit),
        [
            "* /any plain",
            "DELETE /both plain",
            "GET /both plain",
            "GET /cats enrolled",
            "PUT /cats plain",
            "POST /flush plain",
        ]
    );
    assert!(panic_of(|| audit.assert_covered()).contains("/flush"));
    assert_eq!(take_trail(), [""; 0]);
}

#[actix_web::test]
async fn require_public_path_and_exempt_cover_a_plain_route() {
    let guards = builder(module_path!())
        .global(AuthGuard)
        .public_path("/assets");
    let admin = web::scope("/admin").wrap(Require::roles(["admin"]));
    let app = App::new()
        .wrap(guards.build().unwrap())
        .service(list)
        .service(admin.route("/flush", web::post().to(handler)))
        .route("/assets/{file}", web::get().to(handler))
        .route("/assets-private", web::get().to(handler));
    let app = init_service(app).await;
    let audit = Audit::builder()
        .exempt("GET /assets-private")
        .run(&app)
        .await;
    assert_eq!(
        rows(&audit),
        [
            "POST /admin/flush required",
            "GET /assets-private plain",
            "GET /assets/{file} public path",
            "GET /cats enrolled",
        ]
    );
    audit.assert_covered();
    assert_eq!(
        audit.routes()[0].rules(),
        ["Require roles: needs one of [admin]"]
    );
    assert!(audit.routes()[2].global_guards().is_empty());
    let unexempted = Audit::of(&app).await;
    assert!(panic_of(|| unexempted.assert_covered()).contains("/assets-private"));
    assert_eq!(take_trail(), [""; 0]);
}

#[actix_web::test]
async fn an_exemption_that_fits_no_route_fails() {
    let app = init_service(App::new().wrap(guards(module_path!())).service(list)).await;
    let audit = Audit::builder().exempt("POST /gone").run(&app).await;
    assert!(panic_of(|| audit.assert_covered()).contains("no such route is mounted"));
}

#[actix_web::test]
async fn a_route_of_any_method_is_seen_beside_an_enrolled_one() {
    let app = App::new()
        .wrap(guards(module_path!()))
        .service(list)
        .service(web::resource("/cats").to(handler));
    let audit = Audit::of(&init_service(app).await).await;
    assert_eq!(rows(&audit), ["* /cats plain", "GET /cats enrolled"]);
}

#[actix_web::test]
async fn a_plain_handler_with_an_enrolled_name_is_still_plain() {
    mod other {
        #[actix_web::get("/dogs")]
        pub async fn list() -> &'static str {
            "dogs"
        }
    }
    let app = App::new()
        .wrap(guards(module_path!()))
        .service(list)
        .service(other::list);
    let audit = Audit::of(&init_service(app).await).await;
    assert_eq!(rows(&audit), ["GET /cats enrolled", "GET /dogs plain"]);
}

/// With `list` not mounted under its name, it could be anywhere.
mod while_a_handler_is_unplaced {
    use super::*;

    fn guards() -> Guards {
        super::guards("audit::plain")
    }

    #[actix_web::test]
    async fn a_write_that_no_guest_could_run_does_not_run() {
        let admin = web::scope("/admin").wrap(Require::roles(["admin"]));
        let app = App::new()
            .wrap(guards())
            .service(forgotten)
            .service(admin.route("/flush", web::post().to(handler)));
        let audit = Audit::of(&init_service(app).await).await;
        assert_eq!(
            rows(&audit),
            ["POST /admin/flush required", "POST /cats unclassified"]
        );
        assert!(audit.routes()[0].note().unwrap().contains(".enter(..)"));
        assert_eq!(take_trail(), [""; 0]);
    }

    #[actix_web::test]
    async fn only_a_handler_with_no_body_and_no_typed_parameter_runs() {
        let app = App::new()
            .wrap(guards())
            .route(
                "/bare",
                web::post().to(async || {
                    ran("bare");
                    ""
                }),
            )
            .route(
                "/body",
                web::post().to(async |_: web::Bytes| handler().await),
            )
            .route(
                "/id/{id}",
                web::delete().to(async |_: web::Path<i64>| handler().await),
            )
            .route("/skipped", web::post().to(handler));
        let audit = Audit::builder().skip("POST /skipped");
        let audit = audit.run(&init_service(app).await).await;
        assert_eq!(
            rows(&audit),
            [
                "POST /bare plain",
                "POST /body plain",
                "DELETE /id/{id} plain",
                "POST /skipped unclassified",
            ]
        );
        assert_eq!(take_trail(), ["bare"]);
    }
}

#[actix_web::test]
async fn a_require_behind_async_middleware_is_not_denied() {
    let slow = from_fn(async |request: ServiceRequest, next: Next<_>| next.call(request).await);
    let admin = web::scope("/admin")
        .wrap(Require::roles(["admin"]))
        .wrap(slow);
    let app = App::new().wrap(guards(module_path!())).service(list);
    let app = init_service(app.service(admin.service(forgotten))).await;
    assert_eq!(
        rows(&Audit::of(&app).await)[0],
        "POST /admin/cats unclassified"
    );
    assert_eq!(take_trail(), [""; 0]);
    let entered = Audit::builder().enter("POST /admin/cats").run(&app).await;
    assert_eq!(rows(&entered)[0], "POST /admin/cats required");
}

#[actix_web::test]
async fn a_route_that_turns_the_probe_away_does_not_get_another_routes_require() {
    for prefix in ["", "/s"] {
        let hidden = web::scope(prefix).guard(actix_web::guard::Host("a.test"));
        let rest = web::scope(prefix).wrap(Require::authenticated());
        let app = App::new()
            .wrap(guards(module_path!()))
            .service(list)
            .service(hidden.route("/flush", web::post().to(handler)))
            .service(rest);
        let audit = Audit::of(&init_service(app).await).await;
        assert_eq!(rows(&audit)[1], format!("POST {prefix}/flush unclassified"));
    }
}

#[actix_web::test]
async fn a_skipped_catch_all_gets_no_other_routes_probe() {
    let app = App::new()
        .wrap(guards(module_path!()))
        .service(list)
        .service(forgotten)
        .route("/flush", web::post().to(handler))
        .service(web::resource("/{tail:.*}").to(handler));
    let audit = Audit::builder().skip("* /{tail:.*}");
    let audit = audit.run(&init_service(app).await).await;
    assert_eq!(
        rows(&audit)[1..],
        [
            "POST /cats plain",
            "POST /flush plain",
            "* /{tail:.*} unclassified"
        ]
    );
    assert_eq!(take_trail(), [""; 0]);
}

#[actix_web::test]
async fn a_route_in_a_swallowed_scope_does_not_get_the_first_scopes_require() {
    let first = web::scope("/s")
        .wrap(Require::authenticated())
        .service(list);
    let app = App::new()
        .wrap(guards(module_path!()))
        .service(first)
        .service(web::scope("/s").service(forgotten));
    let audit = Audit::of(&init_service(app).await).await;
    assert!(
        panic_of(|| audit.assert_covered()).contains("/s/cats"),
        "{audit}"
    );
}
