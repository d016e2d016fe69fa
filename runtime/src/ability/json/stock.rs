//! Says a condition with the operators of stock CASL, which has no `$or` and no `$not`.

use serde_json::{Value, json};

use super::site::{Rewritten, Site};
use super::term::{Term, Terms, operand};
use crate::condition::{Set, Test, Tree};
use crate::subject::{Datum, Kind, Leaf, Place};

/// `conditions` objects of which one matches exactly when `tree` holds. There is at least one.
pub(super) fn alternatives(tree: &Tree, place: Place) -> Result<Vec<Value>, String> {
    let mut terms = rewrite(tree, true, place)?;
    if terms.0.is_empty() {
        // A rule that matches no record still answers questions about the type.
        let field = match place {
            Place::Subject(schema) => schema.visible().next().map(|member| member.name),
            Place::Value(_) => None,
        };
        terms = Terms::of(field.unwrap_or("id"), false, [("$in", json!([]))]);
    }
    Ok(terms.0.into_iter().map(Term::into_json).collect())
}

/// The terms under which `tree` gives the answer `wanted`.
fn rewrite(tree: &Tree, wanted: bool, place: Place) -> Rewritten {
    match (tree, wanted) {
        (Tree::Not(inner), _) => rewrite(inner, !wanted, place),
        (Tree::All(parts), true) | (Tree::Any(parts), false) => (parts.iter())
            .try_fold(Terms::always(), |all, p| {
                all.and(&rewrite(p, wanted, place)?)
            }),
        (Tree::All(parts), false) | (Tree::Any(parts), true) => (parts.iter())
            .try_fold(Terms::default(), |any, p| {
                any.or(rewrite(p, wanted, place)?)
            }),
        (Tree::Test(path, test), _) => {
            let path = path.as_str();
            let leaf = place.follow(path).or_else(|| Place::UNKNOWN.follow(path));
            let leaf = leaf.ok_or_else(|| format!("{path:?} is not a field"))?;
            let site = Site { path, leaf, place };
            if wanted {
                site.holds(test)
            } else {
                site.fails(test)
            }
        }
    }
}

impl Site<'_> {
    fn value(self, datum: &Datum<'_>) -> Result<Value, String> {
        operand(&self.adopt(datum))
    }

    fn values(self, set: &Set) -> Result<Value, String> {
        set.values().iter().map(|datum| self.value(datum)).collect()
    }

    fn holds(self, test: &Test) -> Rewritten {
        Ok(match test {
            // On an element itself, stock CASL's `$eq: null` looks for a property.
            Test::Eq(Datum::Null) if self.path.is_empty() => self.with("$in", json!([null])),
            Test::Eq(Datum::Null) => self.with("$eq", Value::Null),
            // Unlike `$eq`, this merges with any number of others on the same list.
            Test::Eq(datum) if self.leaf.is_many() => {
                self.with("$all", json!([self.value(datum)?]))
            }
            Test::Eq(datum) => self.with("$eq", self.value(datum)?),
            Test::In(set) => self.with("$in", self.values(set)?),
            Test::InNoTenant => self.with("$in", json!([])),
            Test::ContainsAll(set) => self.with("$all", self.values(set)?),
            Test::Exists(wanted) => self.with("$exists", (*wanted).into()),
            Test::Size(size) => self.with("$size", (*size).into()),
            Test::Order(order, bound) => self.ordered(*order, bound)?,
            Test::Matches(pattern) => {
                let source = ("$regex", pattern.source.as_str().into());
                let flags = Some(pattern.flags.as_str()).filter(|flags| !flags.is_empty());
                let flags = flags.map(|flags| ("$options", flags.into()));
                Terms::of(self.path, false, [source].into_iter().chain(flags))
            }
            Test::Element(tree) => {
                self.some_element(rewrite(tree, true, Place::Value(self.leaf.element()))?)?
            }
        })
    }

    fn fails(self, test: &Test) -> Rewritten {
        match test {
            Test::Eq(Datum::Null) => Ok(self.not_null()),
            Test::Eq(datum) => Ok(self.with("$ne", self.value(datum)?)),
            Test::In(set) => Ok(self.with("$nin", self.values(set)?)),
            Test::InNoTenant => Ok(self.with("$nin", json!([]))),
            Test::Exists(wanted) if self.has_one_parent() => {
                Ok(self.with("$exists", (!wanted).into()))
            }
            Test::Order(order, bound) if self.leaf.is_single() => {
                self.ordered(order.opposite(), bound)?.or(self.absent()?)
            }
            Test::ContainsAll(set) if self.is_list_of_values() => {
                set.values().iter().try_fold(self.absent()?, |any, datum| {
                    any.or(self.with("$nin", json!([self.value(datum)?])))
                })
            }
            Test::Size(0) if self.is_list_of_values() => {
                self.with("$elemMatch", json!({})).or(self.absent()?)
            }
            _ => Err(format!(
                "stock CASL cannot negate this test of {:?}",
                self.path
            )),
        }
    }

    fn has_one_parent(self) -> bool {
        let parent = self.path.rsplit_once('.').map(|(parent, _)| parent);
        parent.is_none_or(|parent| self.place.follow(parent).is_some_and(Leaf::is_single))
    }

    /// Whether the field is one list, in which `$eq: null` finds no element.
    fn is_list_of_values(self) -> bool {
        let element = self.leaf.element();
        matches!(self.leaf.kind, Kind::List(_))
            && !self.leaf.gathered
            && !matches!(element, Kind::Nullable(_) | Kind::Unknown)
    }

    /// Null or missing. Under a missing parent only `$exists` says so.
    fn absent(self) -> Rewritten {
        if !self.leaf.optional {
            return Ok(Terms::default());
        }
        let null = self.holds(&Test::Eq(Datum::Null))?;
        if self.path.contains('.') {
            return null.or(self.with("$exists", false.into()));
        }
        Ok(null)
    }
}
