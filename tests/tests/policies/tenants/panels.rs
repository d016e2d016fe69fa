//! The first layer: who may enter a panel at all.

use actix_web::{get, web};
use nestguard::prelude::*;
use nestguard_tests::{FORBIDDEN, UNAUTHORIZED};

use super::world::*;
use crate::harness::*;

#[controller("/stores")]
#[panel(Panel::Store)]
mod stores {
    use super::*;

    #[get("")]
    async fn list() -> String {
        handled("")
    }

    #[get("/{id}")]
    #[tenant_roles(Store, "id", TenantRole::Owner)]
    async fn show() -> String {
        handled("")
    }

    #[get("/{id}/fees")]
    #[panel(Panel::Platform)]
    async fn fees() -> String {
        handled("")
    }
}

#[get("/open")]
#[public]
async fn open() -> String {
    handled("")
}

fn routes(config: &mut web::ServiceConfig) {
    let platform = web::scope("/platform").wrap(Require::panel(Panel::Platform));
    let platform = platform
        .service(open)
        .route("/flush", web::post().to(async || handled("")));
    config.service((stores::Controller, platform));
}

#[actix_web::test]
async fn the_user_type_decides_who_enters_a_panel() {
    let app = serve(guards(module_path!()), routes).await;
    for who in ["store 1 viewer", "auditor"] {
        app.ask(who, "GET /stores").await.assert_allowed();
    }
    for who in ["nobody", "brand 1 owner", "admin"] {
        app.ask(who, "GET /stores").await.assert_refused(FORBIDDEN);
    }
    app.ask(GUEST, "GET /stores")
        .await
        .assert_refused(UNAUTHORIZED);
}

#[actix_web::test]
async fn the_panel_is_checked_first_and_grants_no_tenant_role() {
    let app = serve(guards(module_path!()), routes).await;
    app.ask("store 1 owner", "GET /stores/1")
        .await
        .assert_allowed();
    for (who, decider) in [("brand 1 owner", "Panel"), ("store 2 owner", "TenantRoles")] {
        let reply = app.ask(who, "GET /stores/1").await;
        reply.assert_refused(FORBIDDEN);
        assert!(
            reply.log.contains(&format!("decider={decider}")),
            "{reply:#?}"
        );
    }
}

#[actix_web::test]
async fn a_handlers_panel_adds_to_its_controllers() {
    let (app, line) = (
        serve(guards(module_path!()), routes).await,
        "GET /stores/1/fees",
    );
    app.ask("admin, store 1 viewer", line)
        .await
        .assert_allowed();
    app.ask("admin", line).await.assert_refused(FORBIDDEN);
    app.ask("store 1 owner", line)
        .await
        .assert_refused(FORBIDDEN);
}

#[actix_web::test]
async fn require_panel_covers_plain_and_public_handlers() {
    let app = serve(guards(module_path!()), routes).await;
    for line in ["POST /platform/flush", "GET /platform/open"] {
        app.ask("admin", line).await.assert_allowed();
        app.ask("store 1 owner", line)
            .await
            .assert_refused(FORBIDDEN);
        app.ask(GUEST, line).await.assert_refused(UNAUTHORIZED);
    }
}

#[actix_web::test]
async fn a_panel_of_another_user_type_stops_the_build_or_is_a_logged_500() {
    let error = crate::blog::guards(module_path!()).build().unwrap_err();
    assert!(error.to_string().contains("the panel admits a"), "{error}");

    let app = serve(crate::blog::builder(), routes).await;
    let reply = app.ask("admin", "POST /platform/flush").await;
    reply.assert_failed("the current user is not a");
}
