use std::any::type_name;
use std::fmt;
use std::marker::PhantomData;

/// The type `T` as a value, for a question about the type and not about one record.
///
/// Write `Article::TYPE` for a [`Subject`](trait@crate::Subject), and [`type_of`] for any other type.
pub struct TypeOf<T>(PhantomData<fn() -> T>);

/// The type `T` as a value, whether or not it is a [`Subject`](trait@crate::Subject).
#[must_use]
pub const fn type_of<T: 'static>() -> TypeOf<T> {
    TypeOf(PhantomData)
}

impl<T> Clone for TypeOf<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for TypeOf<T> {}

impl<T> fmt::Debug for TypeOf<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TypeOf<{}>", type_name::<T>())
    }
}
