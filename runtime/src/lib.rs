//! Authorization for actix-web.

// Lets generated code name `::nestguard` in this crate's own tests.
extern crate self as nestguard;

pub mod ability;
mod condition;
mod decision;
mod gate;
mod http;
#[cfg(feature = "jwt")]
pub mod jwt;
mod listed;
mod macros;
mod metadata;
pub mod prelude;
mod principal;
#[cfg(feature = "sea-query")]
pub mod sql;
mod subject;
#[cfg(feature = "minijinja")]
pub mod templates;
mod type_info;

#[doc(inline)]
pub use ability::{Ability, Action};
pub use decision::{Decider, Decision, Explanation, Refusal, Status};
pub use gate::{
    Answer, Answers, Arguments, Authorizable, BuildError, Callback, Gate, Granted, InlineCheck,
    Policy,
};
pub use http::{
    AnyOf, AuthGuard, Authenticate, CanActivate, CurrentAbility, CurrentUser, ExecutionContext,
    Guards, GuardsBuilder, Identified, Inject, LoadModel, Model, PermissionsGuard, PoliciesGuard,
    PolicyHandler, Public, Rejection, Require, RequiredPermissions, RequiredRoles, RolesGuard,
    any_of, inject,
};
pub use macros::*;
pub use metadata::{Merge, Reflector, Target};
pub use principal::{
    Memberships, Panel, Permission, Principal, Role, Tenant, TenantAccess, TenantIds, TenantRole,
    TenantUser, Tenants,
};
pub use subject::{All, Subject, TypeOf, type_of};

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
