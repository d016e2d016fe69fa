//! The deepest paths at which two values differ, so that a rule for a nested field sees them.

use std::collections::BTreeSet;

use foldhash::HashSet;

use super::field_path::FieldPath;
use super::rule::Part;
use crate::subject::{Datum, Node};

#[derive(Default)]
pub(super) struct Changes(Vec<Change>);

struct Change {
    path: FieldPath,
    /// Whether it is known what was there.
    is_seen: bool,
}

impl Changes {
    pub fn between(
        &mut self,
        old: &Node<'_>,
        new: &Node<'_>,
        path: &FieldPath,
    ) -> Result<(), String> {
        match (old, new) {
            (Node::Unloaded, Node::Unloaded) => return Ok(()),
            (Node::Unloaded, Node::Missing) | (Node::Missing, Node::Unloaded) => {
                self.wipe(path);
                return Ok(());
            }
            (Node::Unloaded, _) | (_, Node::Unloaded) => {
                return Err(format!(
                    "{:?} is loaded in only one of the two records; load it in both or in neither",
                    path.as_str()
                ));
            }
            _ => {}
        }

        let before = self.0.len();
        let names = [old, new].into_iter().flat_map(|node| match node {
            Node::Record(record) => record.names(),
            _ => Vec::new(),
        });
        let mut seen = BTreeSet::new();
        for name in names.filter(|name| seen.insert(*name)) {
            self.between(&old.own(name), &new.own(name), &path.below(name))?;
        }
        let lists = [old, new].map(in_order);
        for index in 0..old.len().max(new.len()).unwrap_or(0) {
            let [old, new] =
                (lists.each_ref()).map(|list| list.get(index).unwrap_or(&Node::Missing));
            self.between(old, new, &path.element(index))?;
        }

        let same = match (old, new) {
            (Node::Datum(old), Node::Datum(new)) => {
                old.equals(new) || (old.is_nan() && new.is_nan())
            }
            (Node::Missing, Node::Missing)
            | (Node::Record(_), Node::Record(_))
            | (Node::List(_), Node::List(_)) => true,
            _ => false,
        };
        // A value that appears, goes or changes its type is a change even if nothing is inside it.
        let was_value =
            |node: &Node<'_>| matches!(node, Node::Datum(d) if !matches!(d, Datum::Null));
        if !same && (self.0.len() == before || was_value(old) || was_value(new)) {
            self.add(path, true);
        }
        Ok(())
    }

    /// Notes that a value goes of which nothing is known.
    pub fn wipe(&mut self, path: &FieldPath) {
        self.add(path, false);
    }

    fn add(&mut self, path: &FieldPath, is_seen: bool) {
        let path = path.clone();
        self.0.push(Change { path, is_seen });
    }

    /// Each path once.
    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        let mut listed = HashSet::default();
        let distinct = self.0.iter().filter(move |it| listed.insert(&it.path));
        distinct.map(|it| {
            if it.is_seen {
                Part::Changed(&it.path)
            } else {
                Part::Wiped(&it.path)
            }
        })
    }
}

/// Two equal `HashSet`s give their elements in different orders.
fn in_order<'a>(node: &Node<'a>) -> Vec<Node<'a>> {
    let mut elements = node.elements();
    if matches!(node, Node::List(list) if !list.is_ordered()) {
        elements.sort_by_cached_key(sort_key);
    }
    elements
}

fn sort_key(node: &Node<'_>) -> String {
    let inside: Vec<_> = match node {
        Node::Datum(datum) => return format!("{datum:?}"),
        Node::Record(record) => record
            .names()
            .into_iter()
            .map(|it| record.field(it))
            .collect(),
        _ => in_order(node),
    };
    inside.iter().map(|it| sort_key(it) + ",").collect()
}
