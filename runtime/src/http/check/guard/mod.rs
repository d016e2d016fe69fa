//! Guards: the trait, the ready-made ones, and the ways to combine them.

mod built_in;
mod can_activate;
mod combine;

pub use built_in::{AuthGuard, PermissionsGuard, PoliciesGuard, RolesGuard};
pub use can_activate::CanActivate;
pub use combine::{AnyOf, Inject, any_of, inject};
