use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use super::closure::{Closure, Closures, Id};
use super::definition::Definition;
use super::error::CatalogError;
use crate::ability::RuleTemplate;
use crate::principal::Role;

/// Before each name, unless names are trusted. No derived role has a colon unless it asks for one.
const PREFIX: &str = "stored:";

/// Roles that are defined at run time, each with the roles that it includes, permissions and rules.
///
/// It is cheap to clone, and serializes as the JSON that it loads from.
///
/// ```
/// use nestguard::prelude::*;
/// use nestguard::RoleCatalog;
///
/// #[derive(Tenant)]
/// struct Store { id: i64 }
///
/// #[derive(Principal)]
/// struct User { #[principal(memberships)] memberships: Memberships }
///
/// let catalog = RoleCatalog::from_json(r#"{"version": 1, "roles": {
///     "viewer": {"permissions": ["orders.view"]},
///     "owner": {"includes": ["viewer"], "permissions": ["orders.refund"]}
/// }}"#)?;
/// let user = User { memberships: Memberships::new().with::<Store>(1, catalog.role("owner")?) };
///
/// let here = user.tenant(&Store { id: 1 });
/// assert!(here.holds("orders.view"));
/// assert!(!here.is_owner(), "a stored role gains nothing by its name");
/// # Ok::<(), nestguard::CatalogError>(())
/// ```
#[derive(Clone)]
pub struct RoleCatalog {
    pub(super) inner: Arc<Inner>,
    pub(super) trusts_names: bool,
}

pub(super) struct Inner {
    pub definitions: Vec<Definition>,
    prefixed_names: Vec<String>,
    ids: HashMap<String, Id>,
    closures: Closures,
}

impl RoleCatalog {
    pub(super) fn new(
        definitions: Vec<Definition>,
        ids: HashMap<String, Id>,
    ) -> Result<Self, CatalogError> {
        let inner = Inner {
            closures: Closures::of(&definitions, &ids)?,
            prefixed_names: definitions
                .iter()
                .map(|it| format!("{PREFIX}{}", it.name))
                .collect(),
            definitions,
            ids,
        };
        Ok(Self {
            inner: Arc::new(inner),
            trusts_names: false,
        })
    }

    /// Makes each role's name count as the application's own: its `admin` passes `#[roles(Admin)]`.
    ///
    /// Without this, that role is `stored:admin` to every check. Use it only for a catalog that no
    /// tenant can write to.
    #[must_use]
    pub fn trust_names(self) -> Self {
        Self {
            trusts_names: true,
            ..self
        }
    }

    /// The role with this name, as the catalog spells it.
    pub fn role(&self, name: &str) -> Result<StoredRole, CatalogError> {
        let id = self
            .inner
            .ids
            .get(name)
            .ok_or_else(|| CatalogError::of(name, "it is not defined"))?;
        Ok(self.at(*id))
    }

    /// Every role, in the order of definition.
    pub fn roles(&self) -> impl Iterator<Item = StoredRole> {
        (0..)
            .zip(&self.inner.definitions)
            .map(|(id, _)| self.at(id))
    }

    fn at(&self, id: Id) -> StoredRole {
        StoredRole {
            catalog: self.clone(),
            id,
        }
    }
}

impl fmt::Debug for RoleCatalog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.roles()).finish()
    }
}

/// A [`Role`] from a [`RoleCatalog`]. It is cheap to clone.
///
/// To checks, audits and logs its name is `stored:clerk`, unless the catalog
/// [trusts names](RoleCatalog::trust_names).
#[derive(Clone)]
pub struct StoredRole {
    pub(super) catalog: RoleCatalog,
    id: Id,
}

impl StoredRole {
    /// Its name as the catalog spells it, for a page or a table.
    #[must_use]
    pub fn label(&self) -> &str {
        self.catalog
            .inner
            .definitions
            .get(self.id as usize)
            .map_or("", |it| &it.name)
    }

    /// Its permissions and those that it inherits, each once.
    pub fn permissions(&self) -> impl Iterator<Item = &str> {
        let names = &self.catalog.inner.closures.permissions;
        let ids = self.closure().into_iter().flat_map(|it| &it.permissions);
        ids.filter_map(|id| names.get(*id as usize).map(String::as_str))
    }

    /// The rules of the roles that it includes, in their order, and then its own.
    #[must_use]
    pub fn rules(&self) -> RuleTemplate {
        RuleTemplate::joined(self.line().map(|it| &it.rules))
    }

    /// Itself, after those that it includes.
    pub(super) fn line(&self) -> impl Iterator<Item = &Definition> {
        let ids = self.closure().into_iter().flat_map(|it| &it.line);
        ids.filter_map(|id| self.catalog.inner.definitions.get(*id as usize))
    }

    fn closure(&self) -> Option<&Closure> {
        self.catalog.inner.closures.each.get(self.id as usize)
    }
}

impl Role for StoredRole {
    fn name(&self) -> &str {
        if self.catalog.trusts_names {
            return self.label();
        }
        self.catalog
            .inner
            .prefixed_names
            .get(self.id as usize)
            .map_or(PREFIX, String::as_str)
    }

    fn includes(&self, role: &str) -> bool {
        let label = if self.catalog.trusts_names {
            Some(role)
        } else {
            role.strip_prefix(PREFIX)
        };
        let id = label.and_then(|it| self.catalog.inner.ids.get(it));
        id.zip(self.closure())
            .is_some_and(|(id, own)| own.roles.binary_search(id).is_ok())
    }

    fn grants(&self, permission: &str) -> bool {
        let Closures {
            permission_ids,
            wildcard_ids,
            ..
        } = &self.catalog.inner.closures;
        // The wildcards that cover `a.b.c` are `*`, `a.*` and `a.b.*`.
        let ends = [0]
            .into_iter()
            .chain(permission.match_indices('.').map(|(at, _)| at + 1));
        let prefixes = ends
            .filter(|end| *end < permission.len())
            .filter_map(|end| permission.get(..end));
        let mut ids = (permission_ids.get(permission).into_iter())
            .chain(prefixes.filter_map(|it| wildcard_ids.get(it)));
        self.closure()
            .is_some_and(|own| ids.any(|id| own.permissions.binary_search(id).is_ok()))
    }

    fn __knows_wildcards(&self) -> bool {
        true
    }
}

impl fmt::Debug for StoredRole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("StoredRole").field(&self.name()).finish()
    }
}
