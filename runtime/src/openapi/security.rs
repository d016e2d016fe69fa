use std::any::TypeId;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use serde_json::{Value, json};

use super::matching::Registry;
use super::operations::{self, Located, elements};
use super::{Undocumented, write};
use crate::route_table::{Guests, Summary};
#[cfg(feature = "testing")]
use crate::testing::Audit;
use crate::{CanActivate, Guards, Require, Target};

/// Fills in each operation's `security`, its 401, 403 and 404, its path parameters, and its roles and permissions.
///
/// An operation is named by its method and its path in the document: `"GET /cats/{id}"`.
#[derive(Clone)]
#[must_use]
pub struct Security {
    guards: Guards,
    pub(super) schemes: Vec<(String, Value)>,
    /// Those that were given as utoipa's, which need not be read back.
    #[cfg(feature = "utoipa")]
    pub(super) typed: BTreeMap<String, utoipa::openapi::security::SecurityScheme>,
    /// With no handler, the operation is a plain route.
    placed: BTreeMap<String, Option<String>>,
    requires: Vec<(String, Require)>,
    refusing: Vec<TypeId>,
    #[cfg(feature = "testing")]
    audit: Option<Audit>,
}

impl Security {
    /// For an app whose users sign in by this scheme, given as OpenAPI writes it. One of that name
    /// in the document is kept.
    pub fn new_json(guards: &Guards, name: &str, scheme: Value) -> Self {
        Self {
            guards: guards.clone(),
            schemes: vec![(name.to_owned(), scheme)],
            #[cfg(feature = "utoipa")]
            typed: BTreeMap::new(),
            placed: BTreeMap::new(),
            requires: Vec::new(),
            refusing: Vec::new(),
            #[cfg(feature = "testing")]
            audit: None,
        }
    }

    /// For an app whose users send a bearer token. The scheme is named `bearer`.
    pub fn bearer(guards: &Guards) -> Self {
        Self::new_json(
            guards,
            "bearer",
            json!({ "type": "http", "scheme": "bearer" }),
        )
    }

    /// Adds another way to sign in.
    pub fn or_json(mut self, name: &str, scheme: Value) -> Self {
        self.schemes.push((name.to_owned(), scheme));
        self
    }

    /// Names an operation's handler, in full or by the end of its path: `"cats::list"`.
    pub fn handler(mut self, operation: &str, handler: &str) -> Self {
        self.placed
            .insert(operation.to_owned(), Some(handler.to_owned()));
        self
    }

    /// Says that an operation is a plain route, whatever handler has its name.
    pub fn plain(mut self, operation: &str) -> Self {
        self.placed.insert(operation.to_owned(), None);
        self
    }

    /// Says that a [`Require`] is around the paths under a prefix, which the registry cannot see.
    pub fn require(mut self, prefix: &str, rule: Require) -> Self {
        self.requires
            .push((prefix.trim_end_matches('/').to_owned(), rule));
        self
    }

    /// Says that a custom guard refuses every guest, except on a `#[public]` route.
    ///
    /// Without this, an operation that has only custom guards shows signing in as optional.
    pub fn refuses_guests<G: CanActivate>(mut self) -> Self {
        self.refusing.push(TypeId::of::<G>());
        self
    }

    /// Takes each operation's rules from the route that the app really has at its method and path.
    ///
    /// Names and tags then play no part, and each `Require` is seen.
    #[cfg(feature = "testing")]
    pub fn audit(mut self, audit: &Audit) -> Self {
        self.audit = Some(audit.clone());
        self
    }

    /// Writes into an OpenAPI 3 document, such as `serde_json::to_value` makes of any generator's.
    /// On an error, the other operations have still been filled in.
    pub fn apply_json(&self, document: &mut Value) -> Result<(), Undocumented> {
        let whole = document
            .as_object_mut()
            .filter(|it| it.contains_key("openapi"));
        whole
            .and_then(|it| write::components(it, &self.schemes))
            .ok_or_else(|| Undocumented::whole("it is not an OpenAPI 3 document"))?;
        let tags = elements(document.get("tags")).filter_map(|tag| tag.get("name")?.as_str());
        let registry = Registry {
            handlers: &self.guards.0.handlers,
            declared_tags: tags.map(str::to_owned).collect(),
        };
        let all = operations::of(document);
        let mut problems = self.unused_hints(&all);
        let unplaced: Vec<_> = all
            .iter()
            .filter(|it| !self.placed.contains_key(&it.name()))
            .collect();

        let mut written = Vec::new();
        for located in &all {
            let operation = self
                .summary(located, &registry, &unplaced)
                .and_then(|mut summary| {
                    if summary
                        .custom_guards
                        .iter()
                        .any(|it| self.refusing.contains(it))
                    {
                        summary.guests = Guests::Refused;
                    }
                    write::operation(document, located, &summary, &self.schemes)
                        .ok_or_else(|| "it is not shaped like an operation".to_owned())
                });
            match operation {
                Ok(operation) => written.push((located.pointer.clone(), operation)),
                Err(why) => problems.push((located.name(), why)),
            }
        }
        for (pointer, operation) in written {
            if let Some(place) = document.pointer_mut(&pointer) {
                *place = operation;
            }
        }
        if problems.is_empty() {
            Ok(())
        } else {
            Err(Undocumented(problems))
        }
    }

    fn summary(
        &self,
        located: &Located<'_>,
        registry: &Registry<'_>,
        unplaced: &[&Located<'_>],
    ) -> Result<Summary, String> {
        let door = &self.guards.0.door;
        let open = door
            .open_to(&located.method)
            .any(|it| located.is_at(&it.pattern));
        let handler = match self.placed.get(&located.name()) {
            Some(Some(name)) => registry.named(name)?,
            Some(None) => Target::EMPTY,
            None => {
                #[cfg(feature = "testing")]
                if let Some(audit) = &self.audit {
                    return super::audited::summary(audit, located, open);
                }
                if door.deny_guests && registry.lacks(located.operation) {
                    Target::EMPTY
                } else {
                    registry.find(located, unplaced)?
                }
            }
        };
        let around = self
            .requires
            .iter()
            .filter(|(prefix, _)| is_under(located.path, prefix));
        let requires: Vec<_> = around.map(|(_, rule)| Arc::clone(&rule.0)).collect();
        Ok(Summary::of(
            Some(&self.guards.0),
            located.path,
            open,
            &requires,
            handler,
        ))
    }

    fn unused_hints(&self, all: &[Located<'_>]) -> Vec<(String, String)> {
        let names = self.placed.keys();
        let names = names.filter(|name| !all.iter().any(|it| it.name() == **name));
        let prefixes = self.requires.iter().map(|(prefix, _)| prefix);
        let prefixes = prefixes.filter(|prefix| !all.iter().any(|it| is_under(it.path, prefix)));
        let why = "it was named, but the document has no such operation";
        names
            .chain(prefixes)
            .map(|it| (it.clone(), why.to_owned()))
            .collect()
    }
}

fn is_under(path: &str, prefix: &str) -> bool {
    let rest = path.strip_prefix(prefix);
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

impl fmt::Debug for Security {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Security").finish_non_exhaustive()
    }
}
