//! Mistakes that show before production, with no `.strict()`.

use actix_web::dev::Service;
use actix_web::test::init_service;
use actix_web::{App, HttpMessage};
use nestguard::prelude::*;
use nestguard::routes::get;
use nestguard::testing::{Audit, Coverage};
use nestguard::{Identified, RequiredPermissions, RequiredRoles};
use nestguard_tests::{request, send};

use crate::fixtures::*;

mod parameters {
    use super::*;

    #[get("/model/{id}")]
    #[guarded]
    async fn model(_post: Model<Post>) -> &'static str {
        handled()
    }

    #[get("/tenant/{id}")]
    #[any_rule(roles("admin"), tenant_roles(Store, "store", TenantRole::Viewer))]
    async fn tenant() -> &'static str {
        handled()
    }

    #[get("/fallback/{post}")]
    #[guarded]
    async fn fallback(_it: Model<Post>) -> &'static str {
        handled()
    }

    #[actix_web::test]
    async fn a_missing_path_parameter_fails_the_audit() {
        let app = serve(guards(module_path!()).deny_guests(), |config| {
            _ = config.service((model, tenant, fallback))
        })
        .await;
        let audit = Audit::of(&app).await;
        for (path, lacking) in [("/model/{id}", "`{post}`"), ("/tenant/{id}", "`{store}`")] {
            let route = audit.route("GET", path).unwrap();
            assert_eq!(
                (route.coverage(), route.is_covered()),
                (Coverage::Misrouted, false)
            );
            assert!(route.note().unwrap().contains(lacking), "{audit}");
        }
        assert!(audit.route("GET", "/fallback/{post}").unwrap().is_covered());
    }
}

mod guessed_tenant {
    use super::*;

    #[get("/{store}/copy/{to}")]
    #[tenant_roles(Store, "store", TenantRole::Viewer)]
    async fn copy(_to: Model<Store>) -> &'static str {
        handled()
    }

    #[actix_web::test]
    async fn the_audit_finds_an_unchecked_tenant_that_only_the_path_shows() {
        let app = serve(guards(module_path!()).strict(), |config| {
            _ = config.service(copy)
        })
        .await;
        let audit = Audit::of(&app).await;
        assert!(
            audit.routes()[0].note().unwrap().contains("`Store as to`"),
            "{audit}"
        );
    }
}

mod two_parents {
    use super::*;

    #[get("/{from}/{to}/{post}")]
    async fn transfer(_from: Model<Store>, _to: Model<Store>, _post: Model<Post>) -> &'static str {
        handled()
    }

    #[test]
    fn a_record_with_two_possible_parents_stops_the_build() {
        let error = guards(module_path!()).build().unwrap_err();
        assert!(
            error.to_string().contains("a `Post` is within one `Store`"),
            "{error}"
        );
    }
}

mod late_user {
    use super::*;

    #[get("/")]
    #[public]
    async fn home() -> &'static str {
        handled()
    }

    #[actix_web::test]
    async fn identified_warns_of_middleware_in_the_wrong_order() {
        let guards = Guards::builder()
            .discover_in(module_path!())
            .authenticate(Identified::<User>::new());
        let guards = guards.deny_guests().build().unwrap();
        macro_rules! signing_in {
            ($app:expr) => {
                $app.wrap_fn(|request, inner| {
                    request.extensions_mut().insert(user("ann"));
                    inner.call(request)
                })
            };
        }
        let wrong = init_service(signing_in!(App::new()).wrap(guards.clone()).service(home)).await;
        let log = send(&wrong, request("GET /")).await.log;
        assert!(
            log.contains("WARN") && log.contains("wrap that middleware after `Guards`"),
            "{log}"
        );

        let right = init_service(signing_in!(App::new().wrap(guards.clone())).service(home)).await;
        assert!(!send(&right, request("GET /")).await.log.contains("WARN"));
        let none = init_service(App::new().wrap(guards).service(home)).await;
        assert!(!send(&none, request("GET /")).await.log.contains("WARN"));
    }
}

#[controller]
#[roles("user")]
#[require_permissions("read")]
mod merged {
    use super::*;

    #[get("/")]
    #[roles("admin", "user")]
    #[require_permissions(any("write", "own"))]
    async fn both() -> &'static str {
        handled()
    }
}

#[test]
fn roles_and_permissions_merge_as_lists_of_names() {
    let reflector = Reflector::new();
    let handler = reflector.handlers().find(|it| it.name() == "both").unwrap();
    let targets = [handler, handler.controller()];
    assert_eq!(
        reflector.get_all_and_merge::<RequiredRoles>(targets),
        ["admin", "user", "user"]
    );
    assert_eq!(
        reflector.get_all_and_merge::<RequiredPermissions>(targets),
        ["write", "own", "read"]
    );
}
