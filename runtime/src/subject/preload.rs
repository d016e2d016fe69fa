use serde::{Serialize, Serializer};

use super::attribute::Attribute;
use super::node::Node;
use super::schema::Kind;

/// A relation that may not have been loaded, which is the default.
///
/// A check that needs an unloaded one is a failure that names it, so an unloaded list never looks
/// empty to a `cannot`. It serializes as its value, and as null if it is unloaded.
///
/// ```
/// use nestguard::ability::Preload;
/// use nestguard::{Ability, Action, Subject};
///
/// #[derive(Subject)]
/// struct Review { by: i64 }
///
/// #[derive(Subject)]
/// struct Paper { reviews: Preload<Vec<Review>> }
///
/// let mut rules = Ability::builder();
/// rules.can(Action::Read, Paper::TYPE).when(|p| p.reviews.any(|r| r.by.eq(7)));
/// let ability = rules.build();
///
/// assert!(ability.can(Action::Read, &Paper { reviews: Preload::loaded(vec![Review { by: 7 }]) }));
/// let unknown = ability.authorize(Action::Read, &Paper { reviews: Preload::unloaded() });
/// assert!(unknown.is_err_and(|it| it.is_failure()));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Preload<T>(Option<T>);

impl<T> Preload<T> {
    /// The related records, all of them.
    pub const fn loaded(value: T) -> Self {
        Self(Some(value))
    }

    /// Nothing is known about it.
    #[must_use]
    pub const fn unloaded() -> Self {
        Self(None)
    }

    /// For `#[serde(skip_serializing_if = "Preload::is_unloaded")]`.
    pub const fn is_unloaded(&self) -> bool {
        self.0.is_none()
    }

    /// The value, if it is loaded.
    pub const fn get(&self) -> Option<&T> {
        self.0.as_ref()
    }

    /// The value, if it is loaded.
    pub const fn get_mut(&mut self) -> Option<&mut T> {
        self.0.as_mut()
    }

    /// The value, if it is loaded.
    pub fn into_inner(self) -> Option<T> {
        self.0
    }
}

impl<T> Default for Preload<T> {
    fn default() -> Self {
        Self::unloaded()
    }
}

impl<T: Serialize> Serialize for Preload<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<T: Attribute> Attribute for Preload<T> {
    type Value = T::Value;
    type Fields = T::Fields;

    const __FIELDS: Self::Fields = T::__FIELDS;
    const __KIND: Kind = T::__KIND;
    const __MAY_BE_UNLOADED: bool = true;

    fn __node(&self) -> Node<'_> {
        self.get().map_or(Node::Unloaded, T::__node)
    }
}
