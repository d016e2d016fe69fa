//! Checks a condition that the compiler has not seen against the type that it is about.

use super::tree::{Test, Tree};
use crate::subject::{Datum, Kind, Leaf, Place};

impl Tree {
    /// Fails on an unknown field, and on an operand that no value of the field could match.
    pub fn fit(&self, place: Place) -> Result<(), String> {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().try_for_each(|p| p.fit(place)),
            Self::Not(inner) => inner.fit(place),
            Self::Test(path, test) => {
                let path = path.as_str();
                let leaf = place.follow(path).ok_or_else(|| unknown(place, path))?;
                test.fit(leaf).map_err(|cause| match path {
                    "" => cause,
                    _ => format!("field {path:?}: {cause}"),
                })
            }
        }
    }
}

fn unknown(place: Place, path: &str) -> String {
    let schema = match place {
        Place::Subject(schema) => schema,
        Place::Value(kind) => match kind.required().0 {
            Kind::Record(schema) => schema(),
            kind => return format!("{kind} has no field {path:?}"),
        },
    };
    let known: Vec<_> = schema.visible().map(|member| member.name).collect();
    let (name, known) = (schema.name, known.join(", "));
    format!("{name} has no field {path:?}; it has {known}")
}

impl Test {
    fn fit(&self, leaf: Leaf) -> Result<(), String> {
        let kind = leaf.element().required().0;
        let of_lists = matches!(
            self,
            Self::Size(_) | Self::ContainsAll(_) | Self::Element(_)
        );
        if of_lists && leaf.is_single() {
            return Err(format!("it holds {kind}, not a list"));
        }
        match self {
            Self::Exists(_) | Self::Size(_) => Ok(()),
            Self::Eq(operand) => equatable(kind, operand),
            Self::In(set) | Self::ContainsAll(set) => {
                set.values().iter().try_for_each(|v| equatable(kind, v))
            }
            Self::Order(_, bound) => comparable(kind, bound),
            Self::Matches(_) => match kind {
                Kind::Text | Kind::Enum(_) | Kind::Unknown => Ok(()),
                _ => Err(format!("it holds {kind}, which a pattern cannot match")),
            },
            Self::Element(tree) => tree.fit(Place::Value(leaf.element())),
        }
    }
}

fn equatable(kind: Kind, operand: &Datum<'_>) -> Result<(), String> {
    match (kind, operand) {
        (_, Datum::Null) => Ok(()),
        (Kind::Enum(names), Datum::Text(name)) if !names.contains(&name.as_ref()) => {
            Err(mismatch(kind, operand))
        }
        _ => comparable(kind, operand),
    }
}

fn comparable(kind: Kind, operand: &Datum<'_>) -> Result<(), String> {
    let adopted = kind.adopt(operand);
    adopted.map(drop).ok_or_else(|| mismatch(kind, operand))
}

fn mismatch(kind: Kind, operand: &Datum<'_>) -> String {
    format!("it holds {kind}, which {operand} is not")
}
