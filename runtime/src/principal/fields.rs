//! How `#[derive(Principal)]` reads a field, be it one value or a collection.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::sync::Arc;

use super::{Permission, Role};

macro_rules! field_of {
    ($(#[$attr:meta])* $field:ident, $item:ident) => {
        $(#[$attr])*
        #[doc(hidden)]
        pub trait $field {
            type Item: $item;
            fn items(&self) -> impl Iterator<Item = &Self::Item>;
        }

        #[diagnostic::do_not_recommend]
        impl<T: $item> $field for T {
            type Item = T;
            fn items(&self) -> impl Iterator<Item = &T> {
                std::iter::once(self)
            }
        }

        field_of!(@each $field, $item:
            [] Vec<T>, [] VecDeque<T>, [] Option<T>, [] BTreeSet<T>, [] Box<[T]>, [] Arc<[T]>,
            [] &[T], [S] HashSet<T, S>, [const N: usize] [T; N]
        );
    };
    (@each $field:ident, $item:ident: $([$($extra:tt)*] $collection:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: $item, $($extra)*> $field for $collection {
            type Item = T;
            fn items(&self) -> impl Iterator<Item = &T> {
                self.iter()
            }
        }
    )*};
}

field_of! {
    #[diagnostic::on_unimplemented(
        message = "`{Self}` does not hold roles",
        note = "use a `Role` or a string, or a `Vec`, set or `Option` of them"
    )]
    RoleField, Role
}

field_of! {
    #[diagnostic::on_unimplemented(
        message = "`{Self}` does not hold permissions",
        note = "use a `Permission` or a string, or a `Vec`, set or `Option` of them"
    )]
    PermissionField, Permission
}

/// Reads a role's name as the enum `R`, so that strings get its inheritance and permissions.
pub fn read_as<R: Role, T>(held: &impl Role, read: impl FnOnce(&dyn Role) -> T) -> T {
    match R::from_name(held.name()) {
        Some(role) => read(&role),
        None => read(held),
    }
}

/// Whether a field's roles are strings, by its type alone.
#[must_use]
pub fn are_text<'a, R: Role>(_: impl Iterator<Item = &'a R>) -> bool {
    R::__is_text()
}
