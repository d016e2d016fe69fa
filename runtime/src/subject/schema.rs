use std::any::TypeId;
use std::{fmt, ptr};

use super::datum::Datum;
use super::name_key::NameKey;
use super::node::is_index;

/// The shape of a derived subject.
pub struct Schema {
    /// The name that rules know it by.
    pub name: &'static str,
    /// The key of `name`.
    pub key: NameKey,
    /// Whether `#[subject(rename)]` chose the name.
    pub renamed: bool,
    /// The Rust type.
    pub id: fn() -> TypeId,
    /// Its SQL table, if the derive was told.
    pub table: Option<&'static str>,
    /// Whether a condition could meet an unloaded `Preload`.
    pub may_be_unloaded: bool,
    /// The fields, in the order of declaration.
    pub members: &'static [Member],
}

/// One field of a derived subject.
pub struct Member {
    /// Its name in JSON and in rules.
    pub name: &'static str,
    /// Its name in Rust.
    pub ident: &'static str,
    /// Its SQL column, if it has one.
    pub column: Option<&'static str>,
    /// Whether `None` is missing, and not null.
    pub omit_none: bool,
    /// `None` for a skipped field, which field lists may name but conditions cannot read.
    pub kind: Option<Kind>,
    /// For a field that holds the records of another table.
    pub relation: Option<Relation>,
}

/// How the rows of a field are found.
#[derive(Clone, Copy)]
pub struct Relation {
    /// The table of the related records.
    pub table: &'static str,
    /// The column of the record that has the field.
    pub own_key: &'static str,
    /// The column of the related record.
    pub their_key: &'static str,
    /// What stands between those two, where they are not simply equal.
    pub through: Option<Link>,
}

/// The table in the middle of a many-to-many relation, with its column for each side.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "hidden, and the names say it")]
pub struct Link {
    pub table: &'static str,
    pub own_key: &'static str,
    pub their_key: &'static str,
}

/// The type of a field.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "hidden, and the names say it")]
pub enum Kind {
    Bool,
    Int,
    Single,
    Double,
    Text,
    /// Its variants' names, and for each the ways in which a database may hold it.
    Enum(&'static [&'static str], &'static [&'static [Spelling]]),
    Uuid,
    #[cfg(feature = "chrono")]
    Time(super::time::Form),
    Nullable(&'static Kind),
    List(&'static Kind),
    Record(fn() -> &'static Schema),
    Unknown,
}

/// How a database holds a variant.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "hidden, and the names say it")]
pub enum Spelling {
    Text(&'static str),
    Number(i128),
}

/// Where a path starts.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    Subject(&'static Schema),
    Value(Kind),
}

/// What a path leads to.
#[derive(Clone, Copy)]
pub(crate) struct Leaf {
    /// Never `Nullable`.
    pub kind: Kind,
    /// Whether the value, or something on the way to it, can be null or missing.
    pub optional: bool,
    /// Whether the path goes through a list, and so leads to many values.
    pub gathered: bool,
}

impl Schema {
    pub(crate) fn is(&self, other: &Self) -> bool {
        ptr::eq(self, other) || (self.id)() == (other.id)()
    }

    pub(crate) fn member(&self, name: &str) -> Option<&'static Member> {
        self.members.iter().find(|member| member.name == name)
    }

    pub(crate) fn visible(&self) -> impl Iterator<Item = &'static Member> + use<> {
        self.members.iter().filter(|member| member.kind.is_some())
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl Kind {
    /// Whether `has_many` can describe it.
    #[must_use]
    pub const fn is_many_records(self) -> bool {
        matches!(self, Self::List(Self::Record(_)))
    }

    /// Whether `belongs_to` can describe it.
    #[must_use]
    pub const fn is_one_record(self) -> bool {
        matches!(self, Self::Record(_) | Self::Nullable(Self::Record(_)))
    }

    /// The type inside any `Option`, and whether there was one.
    pub(crate) fn required(self) -> (Self, bool) {
        match self {
            Self::Nullable(inner) => (inner.required().0, true),
            kind => (kind, false),
        }
    }

    pub(crate) fn is_time(self) -> bool {
        self.is_same_time(self)
    }

    pub(crate) fn is_same_time(self, other: Self) -> bool {
        match (self, other) {
            #[cfg(feature = "chrono")]
            (Self::Time(own), Self::Time(other)) => own == other,
            _ => false,
        }
    }

    /// `operand` as a value of this type, or `None` if no such value can be compared with it.
    pub(crate) fn adopt<'a>(self, operand: &Datum<'a>) -> Option<Datum<'a>> {
        match (self, operand) {
            (Self::Unknown, _)
            | (Self::Bool, Datum::Bool(_))
            | (Self::Int | Self::Single | Self::Double, Datum::Int(_) | Datum::Float(_))
            | (Self::Text | Self::Enum(..), Datum::Text(_) | Datum::Uuid(_))
            | (Self::Uuid, Datum::Uuid(_)) => Some(operand.clone()),
            (Self::Uuid, Datum::Text(text)) => Datum::parse_uuid(text),
            #[cfg(feature = "chrono")]
            (Self::Time(form), Datum::Time(time)) if form == time.form => Some(operand.clone()),
            #[cfg(feature = "chrono")]
            (Self::Time(form), Datum::Text(text)) => form.parse(text).map(Datum::Time),
            #[cfg(feature = "chrono")]
            (Self::Time(form), Datum::Int(_) | Datum::Float(_)) => {
                // JavaScript does not tell `2.0` from `2`.
                let count = operand.to_string();
                let count = count.strip_suffix(".0").unwrap_or(&count).parse().ok()?;
                form.of_milliseconds(count).map(Datum::Time)
            }
            _ => None,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bool => "a boolean",
            Self::Int | Self::Single | Self::Double => "a number",
            Self::Text => "a string",
            Self::Enum(names, _) => return write!(f, "one of {names:?}"),
            Self::Uuid => "a UUID in lower case, with hyphens",
            #[cfg(feature = "chrono")]
            Self::Time(form) => form.describe(),
            Self::Nullable(inner) => return inner.fmt(f),
            Self::List(_) => "a list",
            Self::Record(_) => "an object",
            Self::Unknown => "any JSON",
        })
    }
}

impl Place {
    pub(crate) const UNKNOWN: Self = Self::Value(Kind::Unknown);

    /// Follows a dotted path. The empty path is the place itself.
    pub(crate) fn follow(self, path: &str) -> Option<Leaf> {
        let mut steps = path.split('.').filter(|step| !step.is_empty());
        let start = match self {
            Self::Subject(schema) => schema.member(steps.next()?)?.kind?,
            Self::Value(kind) => kind,
        };
        steps.try_fold(Leaf::of(start), Leaf::step)
    }
}

impl Leaf {
    fn of(kind: Kind) -> Self {
        let (kind, nullable) = kind.required();
        let unknown = matches!(kind, Kind::Unknown);
        Self {
            kind,
            optional: nullable || unknown,
            gathered: false,
        }
    }

    fn then(self, kind: Kind) -> Self {
        let next = Self::of(kind);
        Self {
            kind: next.kind,
            optional: self.optional || next.optional,
            gathered: self.gathered,
        }
    }

    fn step(mut self, step: &str) -> Option<Self> {
        match self.kind {
            Kind::Unknown => Some(self),
            Kind::Record(schema) => Some(self.then(schema().member(step)?.kind?)),
            Kind::List(element) if is_index(step) => {
                self.optional = true;
                Some(self.then(*element))
            }
            // A name reaches through one list, and not through a list of lists.
            Kind::List(element) if !matches!(element.required().0, Kind::List(_)) => {
                self.gathered = true;
                self.then(*element).step(step)
            }
            _ => None,
        }
    }

    /// Whether conditions see a list here.
    pub(crate) fn is_many(self) -> bool {
        self.gathered || matches!(self.kind, Kind::List(_))
    }

    /// Whether conditions are sure to see one value here.
    pub(crate) fn is_single(self) -> bool {
        !self.is_many() && !matches!(self.kind, Kind::Unknown)
    }

    /// The type of each value that a comparison looks at, with its `Option` if it has one.
    pub(crate) fn element(self) -> Kind {
        match self.kind {
            Kind::List(element) => *element,
            kind => kind,
        }
    }
}
