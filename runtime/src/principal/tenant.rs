use std::fmt::Debug;
use std::hash::Hash;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Role;

/// A kind of tenant, such as a store. Each kind has its own ids: store 1 is not brand 1.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a kind of tenant",
    note = "add `#[derive(Tenant)]` to it"
)]
pub trait Tenant: 'static {
    /// An integer, a string, a UUID or a newtype of one. It is read from paths as `web::Path` would.
    type Id: Eq + Hash + Clone + Debug + DeserializeOwned + Send + Sync + 'static;

    /// This tenant's id.
    fn tenant_id(&self) -> &Self::Id;
}

/// The ready-made roles in a tenant. Each includes the one before it.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, nestguard_macros::Role,
)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TenantRole {
    /// Named `viewer`.
    Viewer,
    /// Named `manager`.
    #[role(includes(Viewer))]
    Manager,
    /// Named `owner`.
    #[role(includes(Manager))]
    Owner,
}

impl TenantRole {
    /// An application's own roles take part by these names, whether or not they inherit.
    pub(super) fn manages(role: &dyn Role) -> bool {
        role.includes(Self::Manager.name()) || role.includes(Self::Owner.name())
    }
}
