//! Each resource of an app, with its own name.
//!
//! Introspection merges the resources of a path, and `ResourceMap` shows them only through `Debug`.
//! What is read here picks the gentlest probe and reveals hidden routes. It never makes a route
//! count as enrolled, and where it is missing the audit probes as for an unnamed resource.

use actix_web::dev::ResourceMap;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Resource {
    pub name: Option<String>,
    /// Its full patterns. A request reports the first, whichever it matched.
    pub paths: Vec<String>,
}

pub(super) fn of(map: &ResourceMap) -> Vec<Resource> {
    let text = format!("{map:#?}");
    let mut resources = Vec::new();
    collect(&text.lines().collect::<Vec<_>>(), "", &mut resources);
    resources
}

fn collect(map: &[&str], prefix: &str, resources: &mut Vec<Resource>) {
    let definition = field(map, "pattern:");
    let patterns = strings(field(definition, "patterns:"));
    let paths: Vec<_> = patterns.map(|own| format!("{prefix}{own}")).collect();
    let nodes = field(map, "nodes:");
    if nodes.len() == 1 {
        let name = strings(field(definition, "name:")).next();
        resources.push(Resource { name, paths });
    } else if let Some(prefix) = paths.first() {
        for node in children(nodes).flat_map(children) {
            collect(node, prefix, resources);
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
