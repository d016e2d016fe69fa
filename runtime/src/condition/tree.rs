use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use super::pattern::Pattern;
use super::set::Set;
use crate::subject::Datum;

/// A condition. The constructors fold constants, so `TRUE` and `FALSE` occur only at the top.
#[derive(Clone, Debug)]
pub(crate) enum Tree {
    Test(Path, Test),
    All(Vec<Tree>),
    Any(Vec<Tree>),
    Not(Box<Tree>),
}

/// One of CASL's operators. `$ne` and `$nin` are the negations of `Eq` and `In`.
#[derive(Clone, Debug)]
pub(crate) enum Test {
    Eq(Datum<'static>),
    In(Set),
    /// `in_tenants` for a user who has none. Unlike an empty `In`, it does not count for a type.
    InNoTenant,
    Order(Order, Datum<'static>),
    Exists(bool),
    Size(usize),
    ContainsAll(Set),
    Matches(Arc<Pattern>),
    Element(Box<Tree>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Lt,
    Lte,
    Gt,
    Gte,
}

/// A dotted path. The empty one is the list element that an `Element` test is looking at.
#[derive(Clone, Debug)]
pub(crate) struct Path {
    text: Cow<'static, str>,
    /// Saves the search for a dot on every check.
    nested: bool,
}

impl Path {
    /// The derive lets no dot into a name.
    pub fn field(name: &'static str) -> Self {
        Self {
            text: Cow::Borrowed(name),
            nested: false,
        }
    }

    pub fn dotted(text: String) -> Self {
        Self {
            nested: text.contains('.'),
            text: text.into(),
        }
    }

    /// Whether it names a field of the record itself.
    pub fn is_field(&self) -> bool {
        !self.nested && !self.text.is_empty()
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The path to the parent, and the last step.
    pub fn split(&self) -> Option<(&str, &str)> {
        self.nested.then(|| self.text.rsplit_once('.')).flatten()
    }
}

impl Order {
    pub fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Self::Lt => ordering.is_lt(),
            Self::Lte => ordering.is_le(),
            Self::Gt => ordering.is_gt(),
            Self::Gte => ordering.is_ge(),
        }
    }

    pub fn operator(self) -> &'static str {
        match self {
            Self::Lt => "$lt",
            Self::Lte => "$lte",
            Self::Gt => "$gt",
            Self::Gte => "$gte",
        }
    }

    /// What holds of a present value exactly when this does not.
    pub fn opposite(self) -> Self {
        match self {
            Self::Lt => Self::Gte,
            Self::Lte => Self::Gt,
            Self::Gt => Self::Lte,
            Self::Gte => Self::Lt,
        }
    }

    /// The same direction, with or without the bound itself.
    #[cfg(any(feature = "sql", feature = "chrono"))]
    pub fn including(self, bound: bool) -> Self {
        match (self.is_upper_bound(), bound) {
            (true, true) => Self::Lte,
            (true, false) => Self::Lt,
            (false, true) => Self::Gte,
            (false, false) => Self::Gt,
        }
    }

    pub fn is_upper_bound(self) -> bool {
        matches!(self, Self::Lt | Self::Lte)
    }
}

impl Tree {
    /// For the steps that recurse with large frames: the SQL filter and the export.
    const MAX_DEPTH: usize = 200;

    pub const TRUE: Self = Self::All(Vec::new());
    pub const FALSE: Self = Self::Any(Vec::new());

    pub fn is_true(&self) -> bool {
        matches!(self, Self::All(parts) if parts.is_empty())
    }

    pub fn is_false(&self) -> bool {
        matches!(self, Self::Any(parts) if parts.is_empty())
    }

    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (kept, other) | (other, kept) if kept.is_false() || other.is_true() => kept,
            (Self::All(mut parts), Self::All(more)) => {
                parts.extend(more);
                Self::All(parts)
            }
            (Self::All(mut parts), other) | (other, Self::All(mut parts)) => {
                parts.push(other);
                Self::All(parts)
            }
            (first, second) => Self::All(vec![first, second]),
        }
    }

    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (kept, other) | (other, kept) if kept.is_true() || other.is_false() => kept,
            (Self::Any(mut parts), Self::Any(more)) => {
                parts.extend(more);
                Self::Any(parts)
            }
            (Self::Any(mut parts), other) | (other, Self::Any(mut parts)) => {
                parts.push(other);
                Self::Any(parts)
            }
            (first, second) => Self::Any(vec![first, second]),
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Not(inner) => *inner,
            tree if tree.is_true() => Self::FALSE,
            tree if tree.is_false() => Self::TRUE,
            tree => Self::Not(Box::new(tree)),
        }
    }

    pub fn check_depth(&self) -> Result<(), String> {
        if self.is_within(Self::MAX_DEPTH) {
            return Ok(());
        }
        Err(format!(
            "its condition nests deeper than {} levels",
            Self::MAX_DEPTH
        ))
    }

    fn is_within(&self, levels: usize) -> bool {
        levels
            .checked_sub(1)
            .is_some_and(|rest| self.parts().iter().all(|it| it.is_within(rest)))
    }

    /// The conditions directly inside it.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::All(parts) | Self::Any(parts) => parts,
            Self::Not(inner) | Self::Test(_, Test::Element(inner)) => std::slice::from_ref(inner),
            Self::Test(..) => &[],
        }
    }

    pub fn has_a_bound(&self) -> bool {
        matches!(self, Self::Test(_, Test::Order(..))) || self.parts().iter().any(Self::has_a_bound)
    }

    /// Whether it can hold only in a tenant, and the user has none.
    pub fn needs_a_tenant(&self) -> bool {
        self.needs_a_tenant_to_be(true)
    }

    fn needs_a_tenant_to_be(&self, wanted: bool) -> bool {
        let needs = |part: &Self| part.needs_a_tenant_to_be(wanted);
        match (self, wanted) {
            (Self::Test(_, Test::InNoTenant), true) => true,
            (Self::Test(_, Test::Element(inner)), true) => needs(inner),
            (Self::Test(..), _) => false,
            (Self::Not(inner), _) => inner.needs_a_tenant_to_be(!wanted),
            (Self::All(parts), true) | (Self::Any(parts), false) => parts.iter().any(needs),
            (Self::Any(parts) | Self::All(parts), _) => {
                !parts.is_empty() && parts.iter().all(needs)
            }
        }
    }

    /// Turns a condition on a nested record into one on the record that holds it as `parent`.
    pub fn nest_under(&mut self, parent: &str) {
        match self {
            Self::Test(path, _) => *path = Path::dotted(format!("{parent}.{}", path.text)),
            Self::All(parts) | Self::Any(parts) => {
                for part in parts {
                    part.nest_under(parent);
                }
            }
            Self::Not(inner) => inner.nest_under(parent),
        }
    }
}
