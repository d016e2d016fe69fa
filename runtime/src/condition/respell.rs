//! Gives a loaded condition's times the type of their fields, once, so that no check has to.

use super::set::Set;
use super::tree::{Test, Tree};
use crate::subject::Leaf;
use crate::subject::{Datum, Kind, Place};

impl Tree {
    /// The condition with its times respelt for all of these places. `None` if it has no times.
    ///
    /// An operand that does not fit stays as it is. It is an error if the places disagree.
    pub fn respelt(&self, places: &[Place]) -> Result<Option<Self>, String> {
        let each = |parts: &[Self]| -> Result<Option<Vec<Self>>, String> {
            let changes: Vec<_> = parts
                .iter()
                .map(|it| it.respelt(places))
                .collect::<Result<_, _>>()?;
            let is_changed = changes.iter().any(Option::is_some);
            let all = changes.into_iter().zip(parts);
            Ok(is_changed.then(|| {
                all.map(|(new, old)| new.unwrap_or_else(|| old.clone()))
                    .collect()
            }))
        };
        Ok(match self {
            Self::All(parts) => each(parts)?.map(Self::All),
            Self::Any(parts) => each(parts)?.map(Self::Any),
            Self::Not(inner) => inner.respelt(places)?.map(Self::negated),
            Self::Test(path, test) => {
                let leaves = places
                    .iter()
                    .filter_map(|place| place.follow(path.as_str()));
                let kinds: Vec<_> = leaves.map(Leaf::element).collect();
                let test = test
                    .respelt(&kinds)
                    .map_err(|cause| format!("field {:?}: {cause}", path.as_str()))?;
                test.map(|test| Self::Test(path.clone(), test))
            }
        })
    }
}

impl Test {
    fn respelt(&self, kinds: &[Kind]) -> Result<Option<Self>, String> {
        if let Self::Element(tree) = self {
            let places: Vec<_> = kinds.iter().copied().map(Place::Value).collect();
            return Ok(tree.respelt(&places)?.map(|it| Self::Element(Box::new(it))));
        }
        let operands = match self {
            Self::Eq(operand) | Self::Order(_, operand) => std::slice::from_ref(operand),
            Self::In(set) | Self::ContainsAll(set) => set.values(),
            _ => &[],
        };
        let Some(kind) = time_kind(kinds, operands)? else {
            return Ok(None);
        };
        let adopt =
            |operand: &Datum<'static>| kind.adopt(operand).unwrap_or_else(|| operand.clone());
        let set = |set: &Set| Set::new(set.values().iter().map(adopt).collect());
        Ok(match self {
            Self::Eq(operand) => Some(Self::Eq(adopt(operand))),
            Self::In(values) => set(values).map(Self::In),
            Self::ContainsAll(values) => set(values).map(Self::ContainsAll),
            Self::Order(order, bound) => Some(match adopt(bound) {
                #[cfg(feature = "chrono")]
                Datum::Time(time) if time.day_before().is_some() => {
                    let order = order.including(order.is_upper_bound());
                    Self::Order(order, Datum::Time(time.day_before().unwrap_or(time)))
                }
                bound => Self::Order(*order, bound),
            }),
            _ => None,
        })
    }
}

/// The kind of time that the operands are, if a field reads them as times.
fn time_kind(kinds: &[Kind], operands: &[Datum<'_>]) -> Result<Option<Kind>, String> {
    let kinds = kinds.iter().map(|kind| kind.required().0);
    let takes = |kind: &Kind| operands.iter().any(|it| kind.adopt(it).is_some());
    let Some(time) = kinds.clone().filter(|it| it.is_time()).find(takes) else {
        return Ok(None);
    };
    // Text may well hold a time, and then compares with any spelling of one.
    let is_typed = |kind: &Kind| !matches!(kind, Kind::Text | Kind::Enum(..) | Kind::Unknown);
    match kinds
        .filter(is_typed)
        .filter(takes)
        .find(|other| !other.is_same_time(time))
    {
        Some(other) => Err(format!(
            "it holds {time} in one type and {other} in another; write a rule for each"
        )),
        None => Ok(Some(time)),
    }
}
