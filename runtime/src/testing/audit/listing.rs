//! The mounted paths, from actix's introspection.

use std::any::type_name;

use actix_web::introspection::{IntrospectionNode, ResourceType};

use super::route::ANY;
use crate::http::door::mounted::{self, Resource};
use crate::http::extract::marker::{self, Backstop};
use crate::http::middleware::probe::Routes;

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
    /// Those of them, and of its own, that are at the prefix of a scope around it.
    pub of_scopes: Vec<String>,
    pub shadowed: bool,
}

pub(super) fn mounts(routes: &Routes) -> Vec<Mount> {
    let mut mounts = Vec::new();
    let mut resources = mounted::resources(&routes.map);
    resources.retain(|it| it.name.as_deref().and_then(marker::owner).is_none());
    collect(&routes.tree.root, &[], &resources, &mut mounts);
    mounts
}

/// A kind of guard, and the path that it is at.
type Condition = (String, String);

fn collect(
    node: &IntrospectionNode,
    above: &[Condition],
    all: &[Resource],
    mounts: &mut Vec<Mount>,
) {
    if matches!(node.kind, ResourceType::Resource) && marker::read(&node.full_path).is_none() {
        let mut methods: Vec<_> = node.methods.iter().map(ToString::to_string).collect();
        if methods.is_empty() {
            methods.push(ANY.to_owned());
        }
        let here = |resource: &&Resource| resource.paths.iter().any(|it| same(it, &node.full_path));
        let prefixes: Vec<_> = all
            .iter()
            .filter(here)
            .flat_map(Resource::prefixes)
            .collect();
        let of_scopes = above.iter().cloned().chain(located(node));
        let of_scopes = of_scopes.filter(|(_, path)| prefixes.iter().any(|it| same(it, path)));
        mounts.push(Mount {
            path: node.full_path.clone(),
            methods,
            resources: all.iter().filter(here).cloned().collect(),
            method_guards: node
                .guards
                .iter()
                .filter_map(|it| methods_of(node, it))
                .collect(),
            conditions: conditions(node).collect(),
            inherited: above.iter().map(|(kind, _)| kind.clone()).collect(),
            of_scopes: of_scopes.map(|(kind, _)| kind).collect(),
            shadowed: node.potentially_unreachable,
        });
    }
    // A scope whose prefix is empty or ends in a slash is listed beside what is in it.
    let beside = node
        .children
        .iter()
        .filter(|child| child.pattern.is_empty());
    let own = beside.chain([node]).flat_map(located);
    let below: Vec<_> = above.iter().cloned().chain(own).collect();
    for child in &node.children {
        collect(child, &below, all, mounts);
    }
}

fn located(node: &IntrospectionNode) -> impl Iterator<Item = Condition> {
    conditions(node).map(|kind| (kind, node.full_path.clone()))
}

/// The methods of a guard that asks for nothing else.
fn methods_of(node: &IntrospectionNode, guard: &str) -> Option<Vec<String>> {
    let any = guard.strip_prefix("AnyGuard(");
    let list = any.and_then(|it| it.strip_suffix(')')).unwrap_or(guard);
    let is_method = |name: &str| node.methods.iter().any(|method| method == name);
    let names = list.split(", ");
    names
        .map(|name| is_method(name).then(|| name.to_owned()))
        .collect()
}

/// Only the kind of each guard, since a header's value may be a secret.
fn conditions(node: &IntrospectionNode) -> impl Iterator<Item = String> {
    let is_scope = !matches!(node.kind, ResourceType::Resource);
    let guards = (node.guards.iter()).filter(|guard| *guard != type_name::<Backstop>());
    let guards = guards.filter(move |guard| is_scope || methods_of(node, guard).is_none());
    guards.map(|guard| {
        let kind = guard.split(['(', '<']).next().unwrap_or(guard);
        kind.rsplit("::").next().unwrap_or(kind).to_owned()
    })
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

    /// Whether more than a request's method and path decide if it gets here.
    pub fn is_conditional(&self) -> bool {
        !self.conditions.is_empty() || !self.inherited.is_empty()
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
