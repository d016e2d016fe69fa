//! Attributes and derives for nestguard. Depend on `nestguard`, which re-exports and documents them.

mod errors;
mod policy;
mod principal;
mod respond;
mod route;
mod runtime;
mod subject;
mod within;

use proc_macro::TokenStream;
use syn::parse_macro_input;

macro_rules! route_attributes {
    ($($name:ident)*) => {$(
        /// Implemented in `nestguard-macros`.
        #[proc_macro_attribute]
        pub fn $name(arguments: TokenStream, item: TokenStream) -> TokenStream {
            route::append(stringify!($name), &arguments.into(), item.into()).into()
        }
    )*};
}

route_attributes! {
    roles require_permissions check_policies can tenant_roles tenant_permissions panel
    require_scopes any_rule unchecked public guarded use_guards metadata controller
}

macro_rules! mounting_attributes {
    ($($name:ident)*) => {$(
        /// Implemented in `nestguard-macros`.
        #[proc_macro_attribute]
        pub fn $name(arguments: TokenStream, item: TokenStream) -> TokenStream {
            route::append_route(stringify!($name), &arguments.into(), item.into()).into()
        }
    )*};
}

mounting_attributes! { get post put patch delete head options connect trace query route }

/// Implemented in `nestguard-macros`.
#[proc_macro_attribute]
pub fn routes(arguments: TokenStream, item: TokenStream) -> TokenStream {
    route::gather_routes(&arguments.into(), item.into()).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_attribute]
pub fn scope(prefix: TokenStream, item: TokenStream) -> TokenStream {
    route::scope::expand(prefix.into(), item.into()).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_attribute]
pub fn unguarded_as(name: TokenStream, item: TokenStream) -> TokenStream {
    route::unguarded::expand(name.into(), item.into()).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_derive(Respond)]
pub fn derive_respond(input: TokenStream) -> TokenStream {
    respond::derive(&parse_macro_input!(input)).into()
}

#[doc(hidden)]
#[proc_macro_attribute]
pub fn __mark(_: TokenStream, item: TokenStream) -> TokenStream {
    route::mark::expand(item.into()).into()
}

#[doc(hidden)]
#[proc_macro_attribute]
pub fn __enroll(entries: TokenStream, item: TokenStream) -> TokenStream {
    route::enroll(&entries.into(), item.into()).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_attribute]
pub fn policy(model: TokenStream, item: TokenStream) -> TokenStream {
    policy::expand(model.into(), &item.into()).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_derive(Subject, attributes(subject))]
pub fn derive_subject(input: TokenStream) -> TokenStream {
    subject::derive(&parse_macro_input!(input)).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_derive(Scalar, attributes(subject))]
pub fn derive_scalar(input: TokenStream) -> TokenStream {
    subject::scalar(&parse_macro_input!(input)).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_derive(ActionName, attributes(action))]
pub fn derive_action_name(input: TokenStream) -> TokenStream {
    subject::action_name(&parse_macro_input!(input)).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_derive(Role, attributes(role))]
pub fn derive_role(input: TokenStream) -> TokenStream {
    principal::role::derive(&parse_macro_input!(input)).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_derive(Permission, attributes(permission))]
pub fn derive_permission(input: TokenStream) -> TokenStream {
    principal::permission::derive(&parse_macro_input!(input)).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_derive(Principal, attributes(principal))]
pub fn derive_principal(input: TokenStream) -> TokenStream {
    principal::user::derive(&parse_macro_input!(input)).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_derive(Tenant, attributes(tenant))]
pub fn derive_tenant(input: TokenStream) -> TokenStream {
    principal::tenant::derive(&parse_macro_input!(input)).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_derive(Within, attributes(within))]
pub fn derive_within(input: TokenStream) -> TokenStream {
    within::derive(&parse_macro_input!(input)).into()
}
