//! The order of the checks, and that each runs once.

use nestguard::{PermissionsGuard, PoliciesGuard, RequiredPermissions, RequiredRoles, RolesGuard};

use crate::fixtures::*;

/// Has everything, and leaves each question on the trail.
struct Watched;

impl Principal for Watched {
    fn has_role(&self, _: &str) -> bool {
        ran("roles");
        true
    }

    fn has_permission(&self, _: &str) -> bool {
        ran("permissions");
        true
    }
}

fn policy_handler(_: &Ability) -> bool {
    ran("policies");
    true
}

#[get("/all")]
#[can("gate")]
#[check_policies(policy_handler)]
#[require_permissions("a")]
#[roles("b")]
#[use_guards(Named("guard"))]
async fn all() -> &'static str {
    handled()
}

#[get("/moved")]
#[check_policies(policy_handler)]
#[roles("b")]
#[use_guards(PoliciesGuard, Named("guard"))]
async fn moved() -> &'static str {
    handled()
}

fn guards() -> nestguard::GuardsBuilder {
    Guards::builder()
        .discover_in(module_path!())
        .authenticate(async |_: &HttpRequest| Ok(Some(Watched)))
        .abilities(|_: &Watched| Ability::default())
        .define("gate", |_: &Watched| {
            ran("can");
            true
        })
}

async fn trail(app: impl Site, line: &str) -> String {
    send(&app, request(line)).await.trail.join(" ")
}

#[actix_web::test]
async fn rules_run_in_one_order_however_they_are_written() {
    let app = serve(guards().global(Named("global")), all).await;
    let expected = "global guard roles permissions policies can handler";
    assert_eq!(trail(app, "GET /all").await, expected);
}

#[actix_web::test]
async fn registering_a_rules_guard_moves_it_and_it_still_runs_once() {
    let registered = (guards().global(PoliciesGuard).global(PermissionsGuard))
        .global(Named("global"))
        .global(RolesGuard)
        .global(RolesGuard);
    let app = serve(registered, all).await;
    let expected = "policies permissions global roles guard can handler";
    assert_eq!(trail(app, "GET /all").await, expected);

    let app = serve(guards(), moved).await;
    let expected = "policies guard roles handler";
    assert_eq!(trail(app, "GET /moved").await, expected);
}

struct ListsRules;

impl CanActivate for ListsRules {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        let roles = ctx.reflector().get::<RequiredRoles>(ctx.handler());
        let permissions = ctx.reflector().get::<RequiredPermissions>(ctx.handler());
        let names = roles.unwrap().names().chain(permissions.unwrap().names());
        names.for_each(ran);
        Ok(false)
    }
}

#[actix_web::test]
async fn a_users_guard_can_read_the_rules_through_the_reflector() {
    let app = serve(guards().global(ListsRules), all).await;
    assert_eq!(trail(app, "GET /all").await, "b a");
}
