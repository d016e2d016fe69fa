//! A type's identity, with a name fit for a message.

use std::any::{TypeId, type_name};
use std::fmt;

#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct TypeInfo {
    pub(crate) id: TypeId,
    name: fn() -> &'static str,
}

impl TypeInfo {
    #[must_use]
    pub const fn of<T: ?Sized + 'static>() -> Self {
        Self {
            id: TypeId::of::<T>(),
            name: type_name::<T>,
        }
    }

    pub(crate) fn full_name(self) -> &'static str {
        (self.name)()
    }
}

impl PartialEq for TypeInfo {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// Without module paths: `AnyOf<ApiKey, Session>`.
impl fmt::Display for TypeInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.full_name()
            .split_inclusive(['<', '>', ',', ' ', '&', '(', ')', '[', ']'])
            .try_for_each(|part| f.write_str(part.rsplit("::").next().unwrap_or(part)))
    }
}

impl fmt::Debug for TypeInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
