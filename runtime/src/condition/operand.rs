use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use crate::subject::{Datum, Primitive, Scalar};

/// What a field of type `T` can be compared with: a `T`, a `&T`, or for a string any `&str`. Sealed.
///
/// An `Option` is not among them, so that a guest's missing id cannot equal a record's missing owner.
#[diagnostic::on_unimplemented(
    message = "a field of type `{T}` cannot be compared with `{Self}`",
    label = "expected `{T}`",
    note = "an `Option` is never an operand: unwrap it first, or ask `is_null()`",
    note = "for a list use `contains` or `any`, and for a nested struct `has`"
)]
pub trait Operand<T> {
    #[doc(hidden)]
    fn __datum(self) -> Datum<'static>;
}

#[diagnostic::do_not_recommend]
impl<T: Scalar> Operand<T> for T {
    fn __datum(self) -> Datum<'static> {
        <&T as Operand<T>>::__datum(&self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Scalar> Operand<T> for &T {
    fn __datum(self) -> Datum<'static> {
        Primitive::datum(self.stored()).into_owned()
    }
}

macro_rules! strings {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Operand<$type> for &str {
            fn __datum(self) -> Datum<'static> {
                Datum::Text(self.to_owned().into())
            }
        }

        #[diagnostic::do_not_recommend]
        impl Operand<$type> for &&str {
            fn __datum(self) -> Datum<'static> {
                Datum::Text((*self).to_owned().into())
            }
        }
    )*};
}

strings!(String, Box<str>, Arc<str>, Rc<str>, Cow<'static, str>);
