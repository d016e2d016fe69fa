use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::datum::Datum;
use super::schema::Kind;

/// A type that conditions can compare: a number, a string, an id, a unit enum.
///
/// Derive it for a unit enum or a newtype. For any other type, say what it is stored as:
///
/// ```
/// use std::borrow::Cow;
/// use nestguard::ability::Scalar;
///
/// struct Money { euros: i32, cents: u8 }
///
/// impl Scalar for Money {
///     type Stored = i64;
///
///     fn stored(&self) -> Cow<'_, i64> {
///         Cow::Owned(i64::from(self.euros) * 100 + i64::from(self.cents))
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "conditions cannot compare `{Self}`",
    note = "derive `nestguard::ability::Scalar` for a unit enum or a newtype, `Subject` for a nested struct, or mark the field `#[subject(skip)]`"
)]
pub trait Scalar: 'static {
    /// What JSON and the database hold: `bool`, `i64`, `u64`, `f32`, `f64`, `str`, and with their
    /// features `Uuid`, `NaiveDate`, `NaiveDateTime` or `DateTime<Utc>`.
    type Stored: Primitive + ?Sized;

    #[doc(hidden)]
    const KIND: Kind = <Self::Stored as Primitive>::KIND;

    /// The value as it is stored.
    fn stored(&self) -> Cow<'_, Self::Stored>;
}

/// What a [`Scalar`] can be stored as. Sealed, since `Datum` has no public name.
#[diagnostic::on_unimplemented(
    message = "a `Scalar` cannot be stored as `{Self}`",
    note = "use `bool`, `i64`, `u64`, `f32`, `f64` or `str`"
)]
pub trait Primitive: ToOwned {
    const KIND: Kind;

    fn datum(value: Cow<'_, Self>) -> Datum<'_>;
}

/// A [`Primitive`] whose order means something.
#[diagnostic::on_unimplemented(
    message = "this field has no order",
    note = "compare booleans and enums with `eq` or `is_in`"
)]
pub trait Ordered {}

/// The name of a unit enum's variant. Not a `str`, so that `lt` cannot compare names by accident.
#[derive(Clone, Copy, Debug)]
pub struct Variant(pub &'static str);

macro_rules! primitives {
    ($($type:ty: $kind:ident, |$value:ident| $datum:expr;)*) => {$(
        impl Primitive for $type {
            const KIND: Kind = Kind::$kind;

            fn datum($value: Cow<'_, Self>) -> Datum<'_> {
                $datum
            }
        }
    )*};
}

primitives! {
    bool: Bool, |value| Datum::Bool(*value);
    i64: Int, |value| Datum::Int((*value).into());
    u64: Int, |value| Datum::Int((*value).into());
    f32: Single, |value| Datum::from_f32(*value);
    f64: Double, |value| Datum::Float(*value);
    str: Text, |value| Datum::Text(value);
    Variant: Text, |value| Datum::Text(Cow::Borrowed(value.0));
}

impl Ordered for i64 {}
impl Ordered for u64 {}
impl Ordered for f32 {}
impl Ordered for f64 {}
impl Ordered for str {}

macro_rules! scalars {
    ($($($type:ty),+ => $stored:ty, |$value:ident| $convert:expr;)*) => {$($(
        impl Scalar for $type {
            type Stored = $stored;

            fn stored(&self) -> Cow<'_, $stored> {
                let $value = self;
                $convert
            }
        }
    )+)*};
}

scalars! {
    bool => bool, |value| Cow::Owned(*value);
    i64 => i64, |value| Cow::Owned(*value);
    u64 => u64, |value| Cow::Owned(*value);
    i8, i16, i32 => i64, |value| Cow::Owned(i64::from(*value));
    u8, u16, u32 => u64, |value| Cow::Owned(u64::from(*value));
    isize => i64, |value| Cow::Owned(*value as i64);
    usize => u64, |value| Cow::Owned(*value as u64);
    f32 => f32, |value| Cow::Owned(*value);
    f64 => f64, |value| Cow::Owned(*value);
    char => str, |value| Cow::Owned(value.to_string());
    String, &'static str, Box<str>, Arc<str>, Rc<str>, Cow<'static, str> => str, |value| Cow::Borrowed(value);
}

#[cfg(feature = "uuid")]
primitives! {
    uuid::Uuid: Uuid, |value| Datum::Uuid(value.as_u128());
}

#[cfg(feature = "uuid")]
scalars! {
    uuid::Uuid => uuid::Uuid, |value| Cow::Borrowed(value);
}
