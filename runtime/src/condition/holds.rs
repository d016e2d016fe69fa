//! The in-memory check. It follows CASL, except that only values of one type have an order.

use super::tree::{Path, Test, Tree};
use crate::subject::{Datum, Node, Record};

impl Tree {
    /// The same as [`holds`](Self::holds), with a short way for the usual rule: one test of one field.
    #[inline]
    pub fn holds_for(&self, record: &dyn Record) -> bool {
        match self {
            Self::Test(path, test) if path.is_field() => {
                test.holds_of(&record.field(path.as_str()))
            }
            _ => self.holds(&Node::Record(record)),
        }
    }

    #[inline]
    pub fn holds(&self, root: &Node<'_>) -> bool {
        match self {
            Self::Test(path, test) => test.holds_at(root, path),
            _ => self.combination_holds(root),
        }
    }

    fn combination_holds(&self, root: &Node<'_>) -> bool {
        match self {
            Self::Test(path, test) => test.holds_at(root, path),
            Self::All(parts) => parts.iter().all(|part| part.holds(root)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(root)),
            Self::Not(inner) => !inner.holds(root),
        }
    }
}

impl Test {
    #[inline]
    fn holds_at(&self, root: &Node<'_>, path: &Path) -> bool {
        match (path.split(), root) {
            (None, Node::Record(record)) if !path.as_str().is_empty() => {
                self.holds_of(&record.field(path.as_str()))
            }
            (None, _) if path.as_str().is_empty() => self.holds_of(root),
            (None, _) => self.holds_in(root, path.as_str()),
            (Some((parents, last)), _) => {
                let parent = (parents.split('.')).fold(root.clone(), |node, step| node.step(step));
                self.holds_in(&parent, last)
            }
        }
    }

    /// Tests for null, presence and size ask each parent in turn. The others see all values as one list.
    fn holds_in(&self, parent: &Node<'_>, last: &str) -> bool {
        let of_one = |parent: &Node<'_>| match (self, parent) {
            // Where there is no parent, nothing is null.
            (Self::Eq(_), Node::Missing | Node::Datum(_)) => false,
            _ => self.holds_of(&parent.own(last)),
        };
        match self {
            Self::Eq(Datum::Null) | Self::Exists(_) | Self::Size(_) if parent.spreads(last) => {
                parent.any_element(|parent| of_one(&parent))
            }
            Self::Eq(Datum::Null) | Self::Exists(_) | Self::Size(_) => of_one(parent),
            _ => self.holds_of(&parent.step(last)),
        }
    }

    /// The answer for a record's own field with this value.
    #[inline]
    pub fn holds_of(&self, value: &Node<'_>) -> bool {
        match (self, value) {
            (Self::Eq(operand), Node::Datum(datum)) => datum.equals(operand),
            _ => self.holds_of_any(value),
        }
    }

    fn holds_of_any(&self, value: &Node<'_>) -> bool {
        match self {
            Self::Eq(Datum::Null) if matches!(value, Node::Missing) => true,
            Self::Eq(operand) => value.any_datum(|datum| datum.equals(operand)),
            Self::In(set) => value.any_datum(|datum| set.contains(datum)),
            Self::Order(order, bound) => {
                value.any_datum(|datum| datum.compare(bound).is_some_and(|o| order.accepts(o)))
            }
            Self::Exists(wanted) => matches!(value, Node::Missing) != *wanted,
            Self::Size(size) => value.len() == Some(*size),
            Self::ContainsAll(set) => {
                let present = |wanted| value.any_datum(|datum| datum.equals(wanted));
                value.len().is_some() && set.values().iter().all(present)
            }
            Self::Matches(pattern) => {
                value.any_datum(|datum| datum.text().is_some_and(|text| pattern.is_match(&text)))
            }
            Self::Element(tree) => value.any_element(|element| tree.holds(&element)),
        }
    }
}
