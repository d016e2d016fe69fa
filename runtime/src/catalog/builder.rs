use std::collections::HashMap;
use std::fmt;

use serde_json::Value;

use super::closure::Id;
use super::definition::{Definition, MAX_ROLES, check_name, too_many};
use super::error::CatalogError;
use super::roles::RoleCatalog;
use crate::ability::{Budget, RuleTemplate, strict};

/// Makes a [`RoleCatalog`] from rows, with one call for each. Define a role before giving it anything.
///
/// ```
/// use nestguard::{Role, RoleCatalog};
///
/// let mut rows = RoleCatalog::builder();
/// rows.role("viewer").role("clerk");
/// rows.permission("viewer", "orders.view").include("clerk", "viewer");
/// assert!(rows.build()?.role("clerk")?.grants("orders.view"));
/// # Ok::<(), nestguard::CatalogError>(())
/// ```
#[derive(Default)]
#[must_use = "roles do nothing until they are built"]
pub struct RoleCatalogBuilder {
    definitions: Vec<Definition>,
    ids: HashMap<String, Id>,
    budget: Budget,
    error: Option<CatalogError>,
}

impl RoleCatalog {
    /// Starts with no roles.
    pub fn builder() -> RoleCatalogBuilder {
        RoleCatalogBuilder::default()
    }
}

impl RoleCatalogBuilder {
    /// Defines a role. To define one twice is an error.
    pub fn role(&mut self, name: &str) -> &mut Self {
        let defined = check_name(name).and_then(|()| {
            let id = Id::try_from(self.definitions.len())
                .ok()
                .filter(|it| (*it as usize) < MAX_ROLES);
            if self
                .ids
                .insert(name.to_owned(), id.ok_or_else(too_many)?)
                .is_some()
            {
                return Err("it is defined twice".to_owned());
            }
            self.definitions.push(Definition {
                name: name.to_owned(),
                ..Definition::default()
            });
            Ok(())
        });
        self.keep(name, defined)
    }

    /// Gives a role all that another has.
    pub fn include(&mut self, role: &str, other: &str) -> &mut Self {
        self.edit(role, |it| it.includes.push(other.to_owned()))
    }

    /// Gives a role a permission, which may end in a wildcard.
    pub fn permission(&mut self, role: &str, permission: &str) -> &mut Self {
        self.edit(role, |it| it.permissions.push(permission.to_owned()))
    }

    /// Gives a role a JSON array of [rule templates](RuleTemplate), after those that it has.
    pub fn rules(&mut self, role: &str, json: &str) -> &mut Self {
        // As deep as they are in a role's JSON, so that what is built also loads.
        match strict::parse(json, 1) {
            Ok(rules) => self.parsed_rules(role, rules),
            Err(cause) => self.keep(role, Err(cause)),
        }
    }

    /// The catalog, or the first mistake in it.
    pub fn build(self) -> Result<RoleCatalog, CatalogError> {
        match self.error {
            Some(error) => Err(error),
            None => RoleCatalog::new(self.definitions, self.ids),
        }
    }

    pub(super) fn parsed_rules(&mut self, role: &str, rules: Value) -> &mut Self {
        if self.error.is_some() {
            return self;
        }
        match RuleTemplate::read(rules, &mut self.budget) {
            Ok(added) => self.edit(role, |it| it.rules.append(added)),
            Err(cause) => self.keep(role, Err(cause)),
        }
    }

    fn edit(&mut self, role: &str, edit: impl FnOnce(&mut Definition)) -> &mut Self {
        let definition = self
            .ids
            .get(role)
            .and_then(|id| self.definitions.get_mut(*id as usize));
        let edited = definition.map(edit).ok_or("it is not defined");
        self.keep(role, edited)
    }

    fn keep(&mut self, role: &str, result: Result<(), impl fmt::Display>) -> &mut Self {
        if let Err(cause) = result {
            self.error
                .get_or_insert_with(|| CatalogError::of(role, cause));
        }
        self
    }
}

impl fmt::Debug for RoleCatalogBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RoleCatalogBuilder").finish_non_exhaustive()
    }
}
