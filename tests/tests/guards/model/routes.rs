//! Every pairing of a controller's attributes with a handler's. Each name lists its attributes, which
//! is all that the model knows of them.

use std::hash::{DefaultHasher, Hash, Hasher};

use actix_web::dev::HttpServiceFactory;

use crate::fixtures::*;
use crate::script::{Doc, DocPolicy, Step};

pub const WORDS: [&str; 4] = ["a", "b", "c", "d"];

/// The role or permission at one place, drawn from that place's name.
pub fn drawn(controller: &str, handler: &str, index: u8) -> &'static str {
    let mut hasher = DefaultHasher::new();
    (controller, handler, index).hash(&mut hasher);
    fastrand::Rng::with_seed(hasher.finish())
        .choice(WORDS)
        .unwrap()
}

macro_rules! controllers {
    ($($(#[$attribute:meta])* $name:ident $prefix:literal;)*) => {
        $(
            #[controller($prefix)]
            $(#[$attribute])*
            mod $name {
                use super::*;

                fn at(handler: &str, index: u8) -> &'static str {
                    drawn(stringify!($name), handler, index)
                }

                #[post("/bare/{doc}")]
                async fn bare() -> &'static str { handled() }

                #[post("/public/{doc}")]
                #[public]
                async fn public() -> &'static str { handled() }

                #[post("/public_guard/{doc}")]
                #[use_guards(Step("handler guard"))]
                #[public]
                async fn public_guard() -> &'static str { handled() }

                #[post("/public_policy_can/{doc}")]
                #[public]
                #[can(DocPolicy::open, _doc)]
                #[check_policies(Step("handler policy"))]
                async fn public_policy_can(_doc: Model<Doc>) -> &'static str { handled() }

                #[post("/roles/{doc}")]
                #[roles(at("roles", 0), at("roles", 1))]
                async fn roles() -> &'static str { handled() }

                #[require_permissions(at("needs", 2), any(at("needs", 3), at("needs", 4)))]
                #[post("/needs/{doc}")]
                async fn needs() -> &'static str { handled() }

                #[post("/policy/{doc}")]
                #[check_policies(Step("handler policy"))]
                async fn policy() -> &'static str { handled() }

                #[post("/can/{doc}")]
                #[can(DocPolicy::open, _doc)]
                async fn can(_doc: Model<Doc>) -> &'static str { handled() }

                #[post("/scopes_tenant/{doc}")]
                #[tenant_roles(Team, "doc", at("scopes_tenant", 6))]
                #[require_scopes(at("scopes_tenant", 5))]
                async fn scopes_tenant() -> &'static str { handled() }

                #[post("/either/{doc}")]
                #[any_rule(roles(at("either", 7)), all(require_scopes(at("either", 5)), can(DocPolicy::open, _doc)))]
                async fn either(_doc: Model<Doc>) -> &'static str { handled() }

                #[can(DocPolicy::open, _doc)]
                #[check_policies(Step("handler policy"))]
                #[post("/can_policy_needs_roles_guard/{doc}")]
                #[require_permissions(at(EVERY, 2), any(at(EVERY, 3), at(EVERY, 4)))]
                #[roles(at(EVERY, 0), at(EVERY, 1))]
                #[use_guards(Step("handler guard"))]
                async fn can_policy_needs_roles_guard(_doc: Model<Doc>) -> &'static str { handled() }
            }
        )*

        pub fn all() -> impl HttpServiceFactory {
            ($($name::Controller,)*)
        }
    };
}

const EVERY: &str = "can_policy_needs_roles_guard";

/// The controllers' own names are drawn with no handler.
fn of(controller: &str, index: u8) -> &'static str {
    drawn(controller, "", index)
}

controllers! {
    bare "/bare";

    #[public]
    public "/public";

    #[public]
    #[use_guards(Step("controller guard"))]
    #[check_policies(Step("controller policy"))]
    public_guard_policy "/public_guard_policy";

    #[roles(of("roles", 0), of("roles", 1))]
    roles "/roles";

    #[require_permissions(of("needs", 2), any(of("needs", 3), of("needs", 4)))]
    needs "/needs";

    #[check_policies(Step("controller policy"))]
    #[roles(of("policy_roles_guard", 0), of("policy_roles_guard", 1))]
    #[use_guards(Step("controller guard"))]
    policy_roles_guard "/policy_roles_guard";
}
