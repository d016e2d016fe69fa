//! The checks that a route can have. Each is data, which can be both run and shown.

mod binding;
mod can;
mod choice;
mod guard;
mod kinds;
mod panel;
mod permissions;
mod policy;
mod roles;
mod scopes;
mod stop;
mod tenant;

pub(crate) use binding::Binding;
pub(crate) use can::Can;
pub use can::CanArgument;
pub(crate) use choice::Choice;
pub(crate) use guard::GuardRule;
pub(crate) use kinds::Rule;
pub(crate) use panel::PanelRule;
pub use permissions::{Need, RequiredPermissions};
pub(crate) use policy::PolicyRule;
pub use policy::{HandlesPolicy, PolicyHandler};
pub(crate) use roles::AnyRole;
pub use roles::RequiredRoles;
pub(crate) use scopes::{NO_SCOPES, ScopeRule};
pub(crate) use stop::Stop;
pub(crate) use tenant::{TenantNeed, TenantRule};
