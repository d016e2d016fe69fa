//! What a controller gives its handlers, and what they can change.

use crate::fixtures::*;

#[controller("/cats")]
#[roles(Role::Admin)]
#[use_guards(Named("controller"))]
mod cats {
    use actix_web::{delete as remove, route, routes};

    use crate::fixtures::*;

    #[get("")]
    async fn index() -> &'static str {
        helper(1).await
    }

    #[remove("/{id}")]
    async fn renamed() -> &'static str {
        handled()
    }

    #[routes]
    #[get("/a")]
    #[post("b")]
    async fn several() -> &'static str {
        handled()
    }

    #[route("/route", method = "PUT")]
    async fn routed() -> &'static str {
        handled()
    }

    #[cfg(not(test))]
    #[get("/absent")]
    async fn absent() -> &'static str {
        handled()
    }

    #[roles(Role::Member)]
    #[get("/members")]
    async fn members() -> &'static str {
        handled()
    }

    #[get("/open")]
    #[public]
    async fn open() -> &'static str {
        handled()
    }

    #[guarded]
    pub async fn by_hand() -> &'static str {
        handled()
    }

    #[inline]
    async fn helper(_: u8) -> &'static str {
        handled()
    }
}

#[public]
#[controller("/cats/")]
mod lobby {
    use crate::fixtures::*;

    #[get("/lobby")]
    async fn lobby() -> &'static str {
        handled()
    }

    #[get("/roles")]
    #[roles(Role::Admin)]
    async fn with_roles() -> &'static str {
        handled()
    }

    #[get("/policy")]
    #[check_policies(|ability| ability.can(Action::Delete, All))]
    async fn with_policy() -> &'static str {
        handled()
    }
}

#[controller("/sums")]
#[require_permissions("a")]
#[check_policies(|ability| ability.can(Action::Read, All))]
mod sums {
    use crate::fixtures::*;

    #[get("")]
    #[require_permissions("b")]
    #[roles("c")]
    async fn sum() -> &'static str {
        handled()
    }
}

async fn app() -> impl Site {
    let routes = (
        (cats::Controller, lobby::Controller, sums::Controller),
        web::resource("/by-hand").to(cats::by_hand),
        web::scope("/v2").service(cats::Controller),
    );
    serve(signing_in(module_path!()).global(AuthGuard), routes).await
}

#[actix_web::test]
async fn every_route_of_a_controller_has_its_rules() {
    let app = app().await;
    for line in [
        "GET /cats",
        "DELETE /cats/1",
        "GET /cats/a",
        "POST /cats/b",
        "PUT /cats/route",
        "GET /v2/cats",
        "POST /by-hand",
    ] {
        assert_admin_only(&app, line).await;
    }
    let absent = send(&app, by("admin", "GET /cats/absent")).await;
    assert!(matches!(absent.status, 404 | 405), "{absent:#?}");
}

#[actix_web::test]
async fn a_handlers_roles_replace_its_controllers() {
    let app = app().await;
    let line = "GET /cats/members";
    let member = send(&app, by("member", line)).await;
    assert_eq!(member.trail, ["controller", "handler"]);
    send(&app, by("other", line))
        .await
        .assert_refused(FORBIDDEN);
}

#[actix_web::test]
async fn every_other_rule_adds_up() {
    let app = app().await;
    let all = send(&app, by("a,b,c,member", "GET /sums")).await;
    all.assert_allowed();
    for user in ["b,c,member", "a,c,member", "a,b,member", "a,b,c"] {
        let reply = send(&app, by(user, "GET /sums")).await;
        reply.assert_refused(FORBIDDEN);
    }
}

#[actix_web::test]
async fn a_public_handler_drops_its_controllers_rules_but_not_its_guards() {
    let app = app().await;
    send(&app, request("GET /cats/open")).await.assert_allowed();
    let denied = send(&app, denying("controller", request("GET /cats/open"))).await;
    denied.assert_refused(FORBIDDEN);
}

#[actix_web::test]
async fn a_rule_holds_in_a_public_controller_that_shares_a_prefix() {
    let app = app().await;
    let guest = send(&app, request("GET /cats/lobby")).await;
    assert_eq!(guest.trail, ["handler"]);
    assert_admin_only(&app, "GET /cats/roles").await;
    assert_admin_only(&app, "GET /cats/policy").await;
}
