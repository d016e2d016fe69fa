//! Checks a condition that the compiler has not seen against the type that it is about.

use super::tree::{Test, Tree};
use crate::spelling::same_letters;
use crate::subject::{Datum, Kind, Leaf, Place};

/// What to make of a field, or an enum's variant, that the type does not have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lacking {
    Mistake,
    /// The rule is for `all`, so it may be meant for another type.
    Absent,
}

impl Tree {
    /// Fails on an operand that no value of its field could be compared with.
    pub fn fit(&self, place: Place, lacking: Lacking) -> Result<(), String> {
        let Self::Test(path, test) = self else {
            return self
                .parts()
                .iter()
                .try_for_each(|it| it.fit(place, lacking));
        };
        let path = path.as_str();
        match place.follow(path) {
            None if lacking == Lacking::Absent => Ok(()),
            None => Err(unknown(place, path)),
            Some(leaf) => test.fit(leaf, lacking).map_err(|cause| match path {
                "" => cause,
                _ => format!("field {path:?}: {cause}"),
            }),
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
    fn fit(&self, leaf: Leaf, lacking: Lacking) -> Result<(), String> {
        let kind = leaf.element().required().0;
        let of_lists = match self {
            Self::Size(_) | Self::ContainsAll(_) => true,
            // The export writes a bound for `all` twice: for one value, and for a list of them.
            Self::Element(_) => lacking == Lacking::Mistake,
            _ => false,
        };
        if of_lists && leaf.is_single() {
            return Err(format!("it holds {kind}, not a list"));
        }
        match self {
            Self::Exists(_) | Self::Size(_) | Self::InNoTenant => Ok(()),
            Self::Eq(operand) => equatable(kind, operand, lacking),
            Self::In(set) | Self::ContainsAll(set) => set
                .values()
                .iter()
                .try_for_each(|v| equatable(kind, v, lacking)),
            Self::Order(_, bound) => comparable(kind, bound),
            Self::Matches(_) => match kind {
                Kind::Text | Kind::Enum(..) | Kind::Unknown => Ok(()),
                _ => Err(format!("it holds {kind}, which a pattern cannot match")),
            },
            Self::Element(tree) => tree.fit(Place::Value(leaf.element()), lacking),
        }
    }
}

fn equatable(kind: Kind, operand: &Datum<'_>, lacking: Lacking) -> Result<(), String> {
    let fits = match (kind, kind.adopt(operand)) {
        (_, None) => matches!(operand, Datum::Null),
        (Kind::Enum(names, _), Some(Datum::Text(name))) => {
            let is_misspelt = || names.iter().any(|known| same_letters(known, &name));
            names.contains(&&*name) || (lacking == Lacking::Absent && !is_misspelt())
        }
        #[cfg(feature = "chrono")]
        (_, Some(Datum::Time(time))) => time.day_before().is_none(),
        _ => true,
    };
    fits.then_some(()).ok_or_else(|| mismatch(kind, operand))
}

fn comparable(kind: Kind, operand: &Datum<'_>) -> Result<(), String> {
    let adopted = kind.adopt(operand);
    adopted.map(drop).ok_or_else(|| mismatch(kind, operand))
}

fn mismatch(kind: Kind, operand: &Datum<'_>) -> String {
    format!("it holds {kind}, which {operand} is not")
}
