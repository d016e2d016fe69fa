//! All that each role holds through those that it includes, worked out once.

use std::collections::HashMap;

use super::definition::{Definition, check_name};
use super::error::CatalogError;

const MAX_DEPTH: usize = 256;
/// Of what roles hold, counted once for each role that includes them. It bounds time and memory.
const MAX_INHERITED: usize = 20_000_000;

/// The place of a role, or of a permission among the catalog's distinct ones.
pub(super) type Id = u32;

#[derive(Default)]
pub(super) struct Closure {
    /// Itself, after those that it includes. Their rules load in this order.
    pub line: Vec<Id>,
    /// Sorted, and so are the permissions.
    pub roles: Vec<Id>,
    pub permissions: Vec<Id>,
    depth: usize,
}

pub(super) struct Closures {
    pub each: Vec<Closure>,
    pub permissions: Vec<String>,
    pub permission_ids: HashMap<String, Id>,
    /// Of `orders.*`, under `orders.`.
    pub wildcard_ids: HashMap<String, Id>,
}

struct Walk<'a> {
    definitions: &'a [Definition],
    ids: &'a HashMap<String, Id>,
    found: Closures,
    /// The roles that wait for the one at hand.
    trail: Vec<Id>,
    inherited: usize,
    /// For each role, the last one whose line it was put in.
    seen_by: Vec<Option<Id>>,
}

impl Closures {
    pub fn of(definitions: &[Definition], ids: &HashMap<String, Id>) -> Result<Self, CatalogError> {
        let found = Self {
            each: definitions.iter().map(|_| Closure::default()).collect(),
            permissions: Vec::new(),
            permission_ids: HashMap::new(),
            wildcard_ids: HashMap::new(),
        };
        let seen_by = vec![None; definitions.len()];
        let mut walk = Walk {
            definitions,
            ids,
            found,
            trail: Vec::new(),
            inherited: 0,
            seen_by,
        };
        (0..)
            .zip(definitions)
            .try_for_each(|(id, _)| walk.close(id))?;
        Ok(walk.found)
    }

    fn intern(&mut self, permission: &str) -> Result<Id, String> {
        if let Some(id) = self.permission_ids.get(permission) {
            return Ok(*id);
        }
        check_name(permission)?;
        let id = Id::try_from(self.permissions.len()).map_err(|it| it.to_string())?;
        self.permissions.push(permission.to_owned());
        self.permission_ids.insert(permission.to_owned(), id);
        if let Some(prefix) = permission.strip_suffix('*') {
            self.wildcard_ids.insert(prefix.to_owned(), id);
        }
        Ok(id)
    }
}

impl Walk<'_> {
    fn close(&mut self, id: Id) -> Result<(), CatalogError> {
        let is_open = self
            .found
            .each
            .get(id as usize)
            .is_some_and(|it| it.line.is_empty());
        let Some(definition) = self.definitions.get(id as usize).filter(|_| is_open) else {
            return Ok(());
        };
        let fault = |cause: String| CatalogError::of(&definition.name, cause);
        if self.trail.contains(&id) {
            return Err(fault("it includes itself; break the cycle".to_owned()));
        }
        if self.trail.len() == MAX_DEPTH {
            return Err(fault(too_deep()));
        }
        self.trail.push(id);
        let mut included = Vec::new();
        for name in &definition.includes {
            let other = self
                .ids
                .get(name)
                .ok_or_else(|| fault(format!("it includes {name:?}, which is not defined")))?;
            self.close(*other)?;
            included.push(*other);
        }
        self.trail.pop();
        let closure = self.join(id, definition, &included).map_err(fault)?;
        if let Some(slot) = self.found.each.get_mut(id as usize) {
            *slot = closure;
        }
        Ok(())
    }

    fn join(
        &mut self,
        id: Id,
        definition: &Definition,
        included: &[Id],
    ) -> Result<Closure, String> {
        let mut own = Closure::default();
        // Backwards, so that a role which comes twice keeps its last place. There its rules mean what
        // they would if every included role were written out in turn.
        for other in included
            .iter()
            .rev()
            .filter_map(|it| self.found.each.get(*it as usize))
        {
            self.inherited += other.line.len() + other.permissions.len();
            if self.inherited > MAX_INHERITED {
                return Err(format!(
                    "roles inherit more than {MAX_INHERITED} roles and permissions in all"
                ));
            }
            let is_new = |role: &&Id| {
                self.seen_by
                    .get_mut(**role as usize)
                    .is_some_and(|it| it.replace(id) != Some(id))
            };
            own.line.extend(other.line.iter().rev().filter(is_new));
            own.permissions.extend_from_slice(&other.permissions);
            own.depth = own.depth.max(other.depth + 1);
        }
        if own.depth >= MAX_DEPTH {
            return Err(too_deep());
        }
        for permission in &definition.permissions {
            own.permissions.push(self.found.intern(permission)?);
        }
        own.line.reverse();
        own.line.push(id);
        own.roles.clone_from(&own.line);
        own.roles.sort_unstable();
        own.permissions.sort_unstable();
        own.permissions.dedup();
        Ok(own)
    }
}

fn too_deep() -> String {
    format!("it is in a chain of more than {MAX_DEPTH} roles")
}
