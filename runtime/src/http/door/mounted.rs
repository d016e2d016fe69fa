//! Each resource of an app, in the router's order.
//!
//! `ResourceMap` tells only the first resource at a path, and shows the others only through
//! `Debug`. The usual open route is told without it, and should that text ever change, what is
//! lost is refused or withheld.

use actix_web::dev::{ResourceDef, ResourceMap};

use crate::http::extract::marker;
use crate::http::pattern::are_alike;

#[derive(Clone, Debug)]
pub(crate) struct Resource {
    pub name: Option<String>,
    /// Its full patterns. A request reports the first, whichever it matched.
    pub paths: Vec<String>,
    /// The scopes around it, from the outside in.
    pub(super) scopes: Vec<Scope>,
    patterns: Vec<String>,
    is_prefix: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scope {
    /// Its place among its siblings, some of which may have its prefix.
    index: usize,
    prefix: String,
}

/// Tells the paths that one resource takes, as the router would.
pub(crate) struct Matcher(Vec<ResourceDef>);

impl Resource {
    pub(crate) fn is_at(&self, pattern: &str) -> bool {
        self.paths.iter().any(|path| are_alike(path, pattern))
    }

    /// For a marker, the pattern and the method that it stands for.
    pub(crate) fn marked(&self) -> Option<(&str, &str)> {
        marker::read(self.paths.first()?)
    }

    pub(super) fn marks(&self, method: &str, pattern: &str) -> bool {
        self.marked()
            .is_some_and(|(own, marked)| marked == method && are_alike(own, pattern))
    }

    /// The full prefix of each scope around it, but for the app itself.
    #[cfg(feature = "testing")]
    pub(crate) fn prefixes(&self) -> impl Iterator<Item = String> {
        self.scopes
            .iter()
            .skip(1)
            .scan(String::new(), |full, scope| {
                full.push_str(&scope.prefix);
                Some(full.clone())
            })
    }

    pub(crate) fn matcher(&self) -> Matcher {
        let own = if self.is_prefix {
            ResourceDef::prefix(self.patterns.clone())
        } else {
            ResourceDef::new(self.patterns.clone())
        };
        let mut matcher = Scope::matcher(&self.scopes);
        matcher.0.push(own);
        matcher
    }
}

impl Scope {
    /// Tells the paths that the last of these nested scopes takes.
    pub fn matcher(nested: &[Self]) -> Matcher {
        Matcher(
            nested
                .iter()
                .map(|it| ResourceDef::prefix(&it.prefix))
                .collect(),
        )
    }
}

impl Matcher {
    pub fn takes(&self, path: &str) -> bool {
        let mut steps = self.0.iter();
        (steps.try_fold(path, |rest, step| rest.get(step.find_match(rest)?..))).is_some()
    }
}

pub(crate) fn resources(map: &ResourceMap) -> Vec<Resource> {
    let text = format!("{map:#?}");
    let mut resources = Vec::new();
    collect(&text.lines().collect::<Vec<_>>(), 0, &[], &mut resources);
    resources
}

fn collect(map: &[&str], index: usize, scopes: &[Scope], resources: &mut Vec<Resource>) {
    let definition = field(map, "pattern:");
    let patterns: Vec<_> = strings(field(definition, "patterns:")).collect();
    let nodes = field(map, "nodes:");
    if nodes.len() == 1 {
        let prefix: String = scopes.iter().map(|scope| &*scope.prefix).collect();
        resources.push(Resource {
            name: strings(field(definition, "name:")).next(),
            paths: patterns
                .iter()
                .map(|own| format!("{prefix}{own}"))
                .collect(),
            scopes: scopes.to_vec(),
            patterns,
            is_prefix: !field(definition, "is_prefix: true").is_empty(),
        });
    } else if let Some(prefix) = patterns.into_iter().next() {
        let scopes = [scopes, &[Scope { index, prefix }]].concat();
        for (index, node) in children(nodes).flat_map(children).enumerate() {
            collect(node, index, &scopes, resources);
        }
    }
}

/// The values one level inside a pretty-printed value, each with all of its lines.
fn children<'a>(value: &'a [&'a str]) -> impl Iterator<Item = &'a [&'a str]> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let inside = value.get(1..value.len().saturating_sub(1)).unwrap_or(&[]);
    let level = inside.first().map(|line| indent(line));
    inside.split_inclusive(move |line| Some(indent(line)) == level && line.ends_with(','))
}

fn field<'a>(value: &'a [&'a str], name: &str) -> &'a [&'a str] {
    let named = |line: &&str| line.trim_start().starts_with(name);
    let found = children(value).find(|child| child.first().is_some_and(named));
    found.unwrap_or(&[])
}

/// For the characters of a path, Rust's escapes are JSON's.
fn strings(value: &[&str]) -> impl Iterator<Item = String> {
    let lines = value.iter().map(|line| line.trim().trim_end_matches(','));
    lines.filter_map(|line| serde_json::from_str(line).ok())
}
