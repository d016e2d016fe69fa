use std::fmt;
use std::sync::Arc;

use super::memberships::Table;
use super::{Principal, Role, Tenant, TenantRole};

/// A user who can belong to tenants. `#[principal(memberships)]` implements it; by hand, write an
/// empty `impl` beside [`Principal::memberships`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no memberships",
    note = "give it a field `#[principal(memberships)] memberships: Memberships`"
)]
pub trait TenantUser: Principal + Sized {
    /// What the user is in this tenant.
    fn tenant<T: Tenant>(&self, tenant: &T) -> TenantAccess<'_> {
        self.tenants::<T>().get(tenant.tenant_id())
    }

    /// What the user is in the tenants of one kind.
    fn tenants<T: Tenant>(&self) -> Tenants<'_, T> {
        Tenants::of(self)
    }
}

/// A user's standing in the tenants of one kind, from [`TenantUser::tenants`].
#[must_use]
pub struct Tenants<'a, T: Tenant> {
    table: Option<&'a Table<T>>,
    everywhere: Vec<&'static dyn Role>,
}

impl<'a, T: Tenant> Tenants<'a, T> {
    pub(crate) fn of(user: &'a dyn Principal) -> Self {
        Self {
            table: user.memberships().and_then(|held| held.table::<T>()),
            everywhere: user.roles_in_all_tenants(),
        }
    }

    /// What the user is in the tenant with this id.
    pub fn get(&self, id: &T::Id) -> TenantAccess<'a> {
        let own = self.table.and_then(|table| table.get(id));
        TenantAccess {
            own: own.map_or(&[], Vec::as_slice),
            everywhere: self.everywhere.clone(),
        }
    }

    /// What the user is in a tenant that they have not joined.
    pub(crate) fn anywhere(&self) -> TenantAccess<'a> {
        TenantAccess {
            own: &[],
            everywhere: self.everywhere.clone(),
        }
    }

    /// What the user is in each tenant that they have joined.
    pub(crate) fn joined(&self) -> impl Iterator<Item = TenantAccess<'a>> {
        self.table.into_iter().flatten().map(|(id, _)| self.get(id))
    }

    /// Only the user's memberships, without what a global role holds in every tenant.
    pub fn own(mut self) -> Self {
        self.everywhere.clear();
        self
    }

    /// Whether the user has no role in any tenant of this kind.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.table.is_none() && self.everywhere.is_empty()
    }

    /// The tenants in which the user has any role.
    pub fn viewable(&self) -> TenantIds<T::Id> {
        self.matching(|_| true)
    }

    /// The tenants in which the user is an owner or a manager.
    pub fn manageable(&self) -> TenantIds<T::Id> {
        self.matching(TenantRole::manages)
    }

    /// The tenants in which the user has this role, directly or by inheritance.
    #[expect(clippy::needless_pass_by_value, reason = "roles are written as values")]
    pub fn with_role(&self, role: impl Role) -> TenantIds<T::Id> {
        self.matching(|held| held.includes(role.name()))
    }

    /// The tenants in which one of the user's roles carries this permission.
    #[expect(
        clippy::needless_pass_by_value,
        reason = "permissions are written as values"
    )]
    pub fn with_permission(&self, permission: impl super::Permission) -> TenantIds<T::Id> {
        self.matching(|held| held.grants(permission.name()))
    }

    fn matching(&self, test: impl Fn(&dyn Role) -> bool) -> TenantIds<T::Id> {
        if self.everywhere.iter().any(|role| test(*role)) {
            return TenantIds::All;
        }
        let held = self.table.into_iter().flatten();
        let passing = held.filter(|(_, roles)| roles.iter().any(|role| test(&**role)));
        TenantIds::Only(passing.map(|(id, _)| id.clone()).collect())
    }
}

impl<T: Tenant> fmt::Debug for Tenants<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Tenants").field(&self.viewable()).finish()
    }
}

/// A set of tenants, for an ability's `in_tenants` condition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub enum TenantIds<Id> {
    /// Every tenant, present or future.
    All,
    /// These and no others, in no particular order. There may be none.
    Only(Vec<Id>),
}

/// A user's standing in one tenant, from [`TenantUser::tenant`].
///
/// An application's own roles count as `owner` or `manager` if they have, or include, that name.
#[must_use]
pub struct TenantAccess<'a> {
    own: &'a [Arc<dyn Role>],
    everywhere: Vec<&'static dyn Role>,
}

impl TenantAccess<'_> {
    /// Whether the user has any role here.
    #[must_use]
    pub fn can_view(&self) -> bool {
        self.any(|_| true)
    }

    /// Whether the user is an owner or a manager here.
    #[must_use]
    pub fn can_manage(&self) -> bool {
        self.any(TenantRole::manages)
    }

    /// Whether the user is an owner here.
    #[must_use]
    pub fn is_owner(&self) -> bool {
        self.is(TenantRole::Owner)
    }

    /// Whether the user has this role here, directly or by inheritance.
    #[expect(clippy::needless_pass_by_value, reason = "roles are written as values")]
    pub fn is(&self, role: impl Role) -> bool {
        self.any(|held| held.includes(role.name()))
    }

    /// Whether one of the user's roles here carries this permission.
    #[expect(
        clippy::needless_pass_by_value,
        reason = "permissions are written as values"
    )]
    pub fn holds(&self, permission: impl super::Permission) -> bool {
        self.any(|held| held.grants(permission.name()))
    }

    pub(crate) fn any(&self, test: impl Fn(&dyn Role) -> bool) -> bool {
        self.roles().any(test)
    }

    pub(crate) fn roles(&self) -> impl Iterator<Item = &dyn Role> {
        let own = self.own.iter().map(|role| &**role);
        own.chain(self.everywhere.iter().copied())
    }
}

impl fmt::Debug for TenantAccess<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.roles().map(Role::name).collect();
        f.debug_tuple("TenantAccess").field(&names).finish()
    }
}
