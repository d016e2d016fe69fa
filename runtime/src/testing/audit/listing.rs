//! The mounted paths, from actix's introspection.

use actix_web::introspection::{IntrospectionNode, ResourceType};

use super::resources::{self, Resource};
use super::route::ANY;
use crate::http::in_process::Routes;

/// Everything that is mounted at one pattern.
pub(super) struct Mount {
    pub path: String,
    /// `*` alone if no route here names a method.
    pub methods: Vec<String>,
    pub resources: Vec<Resource>,
    /// The methods of each distinct method guard, in the order of mounting.
    pub method_guards: Vec<Vec<String>>,
    /// actix's guards on anything else, such as the host.
    pub conditions: Vec<String>,
    /// The same, of the paths above this one.
    pub inherited: Vec<String>,
    pub shadowed: bool,
}

pub(super) fn mounts(routes: &Routes) -> Vec<Mount> {
    let mut mounts = Vec::new();
    let resources = resources::of(&routes.map);
    collect(&routes.tree.root, &[], &resources, &mut mounts);
    mounts
}

fn collect(node: &IntrospectionNode, above: &[String], all: &[Resource], mounts: &mut Vec<Mount>) {
    let mut methods: Vec<_> = node.methods.iter().map(ToString::to_string).collect();
    let (mut method_guards, mut conditions) = (Vec::new(), Vec::new());
    for guard in &node.guards {
        let any = guard.strip_prefix("AnyGuard(");
        let list = any.and_then(|it| it.strip_suffix(')')).unwrap_or(guard);
        let named: Vec<_> = list.split(", ").map(str::to_owned).collect();
        if named.iter().all(|method| methods.contains(method)) {
            method_guards.push(named);
        } else {
            // A header's value may be a secret.
            let kind = guard.split(['(', '<']).next().unwrap_or(guard);
            conditions.push(kind.rsplit("::").next().unwrap_or(kind).to_owned());
        }
    }
    let below = [above, &conditions].concat();
    if matches!(node.kind, ResourceType::Resource) {
        if methods.is_empty() {
            methods.push(ANY.to_owned());
        }
        let here = |resource: &&Resource| resource.paths.iter().any(|it| same(it, &node.full_path));
        mounts.push(Mount {
            path: node.full_path.clone(),
            methods,
            resources: all.iter().filter(here).cloned().collect(),
            method_guards,
            conditions,
            inherited: above.to_vec(),
            shadowed: node.potentially_unreachable,
        });
    }
    for child in &node.children {
        collect(child, &below, all, mounts);
    }
}

/// Introspection writes the empty pattern as `/`.
fn same(pattern: &str, listed: &str) -> bool {
    pattern == listed || (pattern.is_empty() && listed == "/")
}

impl Mount {
    /// Whether a request that reports this pattern is here.
    pub fn is_at(&self, pattern: &str) -> bool {
        let mut firsts = self.resources.iter().filter_map(|it| it.paths.first());
        same(pattern, &self.path) || firsts.any(|first| first == pattern)
    }

    pub fn takes(&self, method: &str) -> bool {
        method == ANY || self.methods.iter().any(|own| own == method || own == ANY)
    }

    /// Whether it is as actix's route macros leave it: named resources with one method guard each.
    pub fn is_from_macros(&self) -> bool {
        self.resources.len() == self.method_guards.len()
            && !self.resources.is_empty()
            && self.resources.iter().all(|it| it.name.is_some())
    }

    /// The name of the resource that should take this method.
    pub fn name_for(&self, method: &str) -> Option<&str> {
        if let [only] = &*self.resources {
            return only.name.as_deref();
        }
        if self.resources.len() != self.method_guards.len() {
            return None;
        }
        let mut pairs = self.method_guards.iter().zip(&self.resources);
        let (_, resource) = pairs.find(|(methods, _)| methods.iter().any(|it| it == method))?;
        resource.name.as_deref()
    }
}
