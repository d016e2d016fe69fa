use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::{Role, Tenant};
use crate::type_info::TypeInfo;

/// A user's roles in tenants of any number of kinds. A look-up takes constant time.
///
/// ```
/// use nestguard::prelude::*;
///
/// #[derive(Tenant)]
/// struct Store {
///     id: i64,
/// }
///
/// #[derive(Principal)]
/// struct User {
///     #[principal(memberships)]
///     memberships: Memberships,
/// }
///
/// let user = User { memberships: Memberships::new().with::<Store>(1, TenantRole::Manager) };
/// assert!(user.tenant(&Store { id: 1 }).can_manage());
/// assert!(!user.tenant(&Store { id: 2 }).can_view());
/// ```
#[derive(Default)]
pub struct Memberships {
    kinds: Vec<(TypeId, Box<dyn Kind>)>,
}

pub(super) type Table<T> = HashMap<<T as Tenant>::Id, Vec<Arc<dyn Role>>>;

struct Of<T: Tenant>(Table<T>, PhantomData<fn() -> T>);

trait Kind: Any + Send + Sync {
    fn duplicate(&self) -> Box<dyn Kind>;
    fn show(&self, map: &mut fmt::DebugMap<'_, '_>);
}

impl<T: Tenant> Kind for Of<T> {
    fn duplicate(&self) -> Box<dyn Kind> {
        Box::new(Self(self.0.clone(), PhantomData))
    }

    fn show(&self, map: &mut fmt::DebugMap<'_, '_>) {
        for (id, roles) in &self.0 {
            let names: Vec<_> = roles.iter().map(|role| role.name()).collect();
            map.entry(&(TypeInfo::of::<T>(), id), &names);
        }
    }
}

impl Memberships {
    /// No membership anywhere.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a role in one tenant, beside any that the user has there.
    pub fn insert<T: Tenant>(&mut self, id: T::Id, role: impl Role) {
        let role: Arc<dyn Role> = Arc::new(role);
        let known = self.kinds.iter_mut().find_map(|(_, kind)| {
            let kind: &mut dyn Any = &mut **kind;
            kind.downcast_mut::<Of<T>>()
        });
        if let Some(Of(table, _)) = known {
            table.entry(id).or_default().push(role);
        } else {
            let kind = Of::<T>(HashMap::from([(id, vec![role])]), PhantomData);
            self.kinds.push((TypeId::of::<T>(), Box::new(kind)));
        }
    }

    /// [`insert`](Self::insert), for chaining.
    #[must_use]
    pub fn with<T: Tenant>(mut self, id: T::Id, role: impl Role) -> Self {
        self.insert::<T>(id, role);
        self
    }

    pub(super) fn table<T: Tenant>(&self) -> Option<&Table<T>> {
        let (_, kind) = self.kinds.iter().find(|(id, _)| *id == TypeId::of::<T>())?;
        let kind: &dyn Any = &**kind;
        kind.downcast_ref::<Of<T>>().map(|of| &of.0)
    }
}

impl Clone for Memberships {
    fn clone(&self) -> Self {
        let kinds = self.kinds.iter();
        Self {
            kinds: kinds.map(|(id, kind)| (*id, kind.duplicate())).collect(),
        }
    }
}

impl fmt::Debug for Memberships {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut map = f.debug_map();
        for (_, kind) in &self.kinds {
            kind.show(&mut map);
        }
        map.finish()
    }
}
