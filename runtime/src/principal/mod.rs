//! Who is asking: the user, with their roles, permissions, panels and tenants.

mod access;
pub(crate) mod fields;
mod memberships;
mod panel;
mod permission;
mod role;
mod scopes;
mod tenant;
mod user;

pub use access::{TenantAccess, TenantIds, TenantUser, Tenants};
pub use memberships::Memberships;
pub use panel::Panel;
pub use permission::Permission;
pub use role::{Holding, Role};
pub use scopes::Scopes;
pub use tenant::{Tenant, TenantRole};
pub use user::Principal;
pub(crate) use user::UserType;
pub(crate) use user::{downcast, wrong_user_type};
