//! What `.strict()` stops.

use nestguard::prelude::*;
use nestguard::{GuardsBuilder, RolesGuard, any_of};
use nestguard_tests::take_log;

use crate::fixtures::{self, User};

#[derive(nestguard::ability::ActionName)]
#[expect(dead_code, reason = "only its names are used")]
enum Verb {
    SendOut,
}

struct Nobody;

impl CanActivate for Nobody {
    async fn can_activate(&self, _: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Ok(false)
    }
}

fn guards(module: &str) -> GuardsBuilder {
    fixtures::guards(module)
        .abilities(|_: &User| Ability::default())
        .define("pin", |_: &User, _: &fixtures::Post| true)
}

/// A set-up of one handler. It starts without `.strict()`, and with it has a problem or none.
macro_rules! cases {
    ($($name:ident: $(#[$attribute:meta])* ($($argument:tt)*) => $problem:expr;)*) => {$(
        #[allow(unused_imports, unused_variables)]
        mod $name {
            use super::*;
            use crate::fixtures::{Post, Role::*, Store};

            #[nestguard::routes::get("/")]
            $(#[$attribute])*
            async fn handler($($argument)*) -> &'static str {
                ""
            }

            #[test]
            fn is_judged() {
                assert_strict(module_path!(), $problem);
            }
        }
    )*};
}

fn assert_strict(module: &str, wanted: Option<&str>) {
    guards(module).build().unwrap();
    let built = guards(module).strict().build();
    let Some(words) = wanted else {
        return drop(built.unwrap());
    };
    let error = built.unwrap_err();
    assert_eq!(error.problems().len(), 1, "{error}");
    let place = format!("{module}::handler ({}:", file!());
    assert!(
        error.to_string().contains(&place) && error.to_string().contains(words),
        "{error}"
    );
}

cases! {
    silent: () => Some("`#[guarded]`");
    only_metadata: #[metadata(10)] () => Some("nothing says who may enter");
    said_guarded: #[guarded] () => None;
    said_public: #[public] () => None;
    said_both: #[public] #[guarded] () => Some("does not undo `#[public]`");
    with_a_guard: #[use_guards(Nobody)] () => None;

    unchecked_model: #[roles(Editor)] (post: Model<Post>) => Some("`#[unchecked(post)]`");
    type_for_record: #[can("read", Post)] (post: Model<Post>) => Some("no rule is about `Post as post`");
    second_model: #[can("read", post)] (post: Model<Post>, other: Model<Post>) => Some("`Post as other`");
    said_unchecked: #[guarded] #[unchecked(post)] (post: Model<Post>) => None;
    named_in_a_branch: #[any_rule(roles(Admin), can("read", post))] (post: Model<Post>) => None;
    the_tenant: #[tenant_roles(Store, "store", TenantRole::Viewer)] (shop: Model<Store>) => None;
    another_tenant: #[tenant_roles(Store, "from", TenantRole::Viewer)] (to: Model<Store>) => Some("`Store as to`");
    within_the_tenant: #[tenant_roles(Store, "id", TenantRole::Viewer)] (post: Model<Post>) => None;
    within_a_record_in_the_tenant: #[tenant_roles(Store, "id", TenantRole::Viewer)] (post: Model<Post>, comment: Model<crate::within::Comment>) => None;
    within_an_unchecked_tenant: #[guarded] #[unchecked(store)] (store: Model<Store>, post: Model<Post>) => Some("`Post as post`");
    optional_model: #[guarded] (post: Option<Model<Post>>) => Some("`#[unchecked(post)]`");
    optional_said_unchecked: #[guarded] #[unchecked(post)] (post: Option<Model<Post>>) => None;

    misspelt: #[can("delte", post)] (post: Model<Post>) => Some("`can: delte Post`");
    misspelt_in_a_branch: #[any_rule(roles(Admin), can("delte", Post))] () => Some("`can: delte type Post`");
    known_names: #[can("delete", post)] #[can("send_out", post)] #[can("pin", post)] (post: Model<Post>) => None;

    choice_of_no_roles: #[use_guards(any_of(Nobody, Nobody, RolesGuard))] () => Some("admits everybody");
    choice_of_no_permissions: #[roles(Admin)] #[use_guards(any_of(nestguard::PermissionsGuard, Nobody))] () => Some("`#[require_permissions]`");
    choice_of_roles: #[roles(Admin)] #[use_guards(any_of(RolesGuard, Nobody))] () => None;
    roles_guard_alone: #[use_guards(RolesGuard)] #[guarded] () => None;

    unknown_role: #[roles("admn")] () => Some("no user can have such a role");
    unknown_permission: #[require_permissions("posts.edit", "users.ban")] () => Some("no user can have those permissions");
    possible_permission: #[require_permissions(any("posts.edit", "users.ban"))] () => None;
}

mod bare_user {
    use super::*;

    #[derive(Principal)]
    struct Bare;

    #[derive(Principal)]
    struct Named(
        #[principal(roles)] Vec<String>,
        #[principal(scopes)] nestguard::Scopes,
    );

    #[nestguard::routes::get("/{id}")]
    #[roles("admin")]
    #[require_permissions("ban")]
    #[require_scopes("ban")]
    #[tenant_roles(fixtures::Store, "id", TenantRole::Viewer)]
    async fn handler() -> &'static str {
        ""
    }

    #[test]
    fn each_rule_that_the_user_type_cannot_meet_is_listed() {
        let strict = || Guards::builder().discover_in(module_path!()).strict();
        let bare = strict().authenticate(async |_: &actix_web::HttpRequest| Ok(Some(Bare)));
        let error = bare.build().unwrap_err().to_string();
        for fix in ["roles", "permissions", "scopes", "memberships"] {
            assert!(error.contains(&format!("#[principal({fix})]")), "{error}");
        }
        let named = strict().authenticate(async |_: &actix_web::HttpRequest| {
            Ok(Some(Named(vec![], Default::default())))
        });
        assert_eq!(named.build().unwrap_err().problems().len(), 2);
    }
}

mod silent_controller {
    use super::*;

    #[controller("/cats")]
    mod cats {
        #[actix_web::get("")]
        async fn list() -> &'static str {
            ""
        }
    }

    #[controller("/dogs")]
    #[guarded]
    mod dogs {
        #[actix_web::get("")]
        async fn list() -> &'static str {
            ""
        }
    }

    #[test]
    fn a_controller_can_speak_for_its_handlers() {
        let error = guards(module_path!()).strict().build().unwrap_err();
        assert_eq!(error.problems().len(), 1);
        assert!(error.to_string().contains("cats::list"), "{error}");
    }
}

mod public_controller {
    use super::*;

    #[controller("/cats")]
    #[public]
    mod cats {
        #[actix_web::post("")]
        #[nestguard::guarded]
        async fn create() -> &'static str {
            ""
        }
    }

    #[controller("/dogs")]
    #[guarded]
    mod dogs {
        #[actix_web::get("")]
        #[nestguard::public]
        async fn list() -> &'static str {
            ""
        }
    }

    #[controller("/owls")]
    #[guarded]
    #[public]
    mod owls {
        #[actix_web::get("")]
        async fn list() -> &'static str {
            ""
        }
    }

    #[test]
    fn guarded_must_not_seem_to_keep_guests_out() {
        let error = guards(module_path!()).strict().build().unwrap_err();
        assert_eq!(error.problems().len(), 2, "{error}");
        assert!(!error.to_string().contains("dogs::list"), "{error}");
    }
}

#[test]
fn an_open_choice_is_a_warning_without_strict_and_counts_among_the_globals() {
    take_log();
    guards(concat!(module_path!(), "::choice_of_no_roles"))
        .build()
        .unwrap();
    let log = take_log();
    assert!(
        log.contains("WARN") && log.contains("admits everybody"),
        "{log}"
    );

    let global = |case| {
        guards(&format!("{}::{case}", module_path!()))
            .global(any_of(RolesGuard, Nobody))
            .strict()
            .build()
    };
    assert!(
        global("said_guarded")
            .unwrap_err()
            .to_string()
            .contains("admits everybody")
    );
    global("said_public").unwrap();
}

mod about_the_type {
    use super::*;
    use crate::fixtures::Post;

    #[derive(Default)]
    struct PostPolicy;

    #[policy(Post)]
    impl PostPolicy {
        fn view_any(&self, _: &User) -> bool {
            true
        }
    }

    #[nestguard::routes::get("/{post}")]
    #[can("view_any", _post)]
    async fn handler(_post: Model<Post>) -> &'static str {
        ""
    }

    #[test]
    fn a_method_that_takes_no_record_checks_none() {
        assert_strict(module_path!(), Some("takes no record"));
    }
}
