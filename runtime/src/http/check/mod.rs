//! The pipeline, the rules and the guards.

pub(crate) mod describe;
mod guard;
mod pipeline;
mod plan;
pub(crate) mod rule;
mod unchecked;

pub use guard::{
    AnyOf, AuthGuard, CanActivate, Inject, PermissionsGuard, PoliciesGuard, RolesGuard, any_of,
    inject,
};
pub(crate) use pipeline::{Globals, Pipeline};
pub use plan::Public;
pub(crate) use plan::{PLAIN, Plan};
pub use rule::{PolicyHandler, RequiredPermissions, RequiredRoles};
