//! Nobody gives more than they hold.

use std::any::Any;

use super::roles::StoredRole;
use crate::principal::{Role, TenantAccess};

impl TenantAccess<'_> {
    /// Whether the user holds, here, everything that the role gives. Where it cannot tell, it says no.
    ///
    /// A wildcard needs one that is as wide. A rule needs a `can` of one of the user's stored roles
    /// that is at least as wide, as written, and none of their `cannot`s about that subject may be left
    /// out. With [trusted names](crate::RoleCatalog::trust_names), the user must also have the role itself.
    ///
    /// For a change to a role, ask about it and about each role that includes it, before and after.
    /// Whether the user may give roles at all is a separate question.
    #[must_use]
    pub fn may_grant(&self, role: &StoredRole) -> bool {
        let has_permission = |name: &str| {
            self.any(|held| held.grants(name) && (held.__knows_wildcards() || !name.ends_with('*')))
        };
        let has_names = || {
            role.line()
                .all(|it| self.any(|held| held.includes(&it.name)))
        };
        let stored = self
            .roles()
            .filter_map(|held: &dyn Role| <dyn Any>::downcast_ref(held));
        self.can_view()
            && role.permissions().all(has_permission)
            && (!role.catalog.trusts_names || has_names())
            && role
                .rules()
                .is_covered_by(&stored.map(StoredRole::rules).collect::<Vec<_>>())
    }
}
