use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

#[cfg(feature = "chrono")]
use super::time::Time;

/// One plain value: a field of a record, or the operand that a condition compares it with.
#[derive(Clone, Debug)]
// A plain tag: one packed into the `Cow` takes several instructions to read.
#[repr(u8)]
pub enum Datum<'a> {
    Null,
    Bool(bool),
    /// Wide enough for all of `i64` and `u64`.
    Int(i128),
    Float(f64),
    Text(Cow<'a, str>),
    /// Compares as its hyphenated lower-case text, which is what JSON holds.
    Uuid(u128),
    #[cfg(feature = "chrono")]
    Time(Time),
}

impl Datum<'_> {
    /// `None` for values of different types, and for NaN. Nothing is coerced.
    #[inline] // With the others in this file, it saves 72 instructions in an ability of four rules.
    pub(crate) fn compare(&self, other: &Datum<'_>) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(a), Datum::Int(b)) => Some(a.cmp(b)),
            (Self::Bool(a), Datum::Bool(b)) => Some(a.cmp(b)),
            _ => self.compare_rest(other),
        }
    }

    fn compare_rest(&self, other: &Datum<'_>) -> Option<Ordering> {
        match (self, other) {
            (Self::Null, Datum::Null) => Some(Ordering::Equal),
            (Self::Text(a), Datum::Text(b)) => Some(a.as_bytes().cmp(b.as_bytes())),
            (Self::Float(a), Datum::Float(b)) => a.partial_cmp(b),
            (Self::Int(a), Datum::Float(b)) => compare_exactly(*a, *b),
            (Self::Uuid(a), Datum::Uuid(b)) => Some(a.cmp(b)),
            (Self::Uuid(a), Datum::Text(b)) => Some(hyphenated(*a).as_slice().cmp(b.as_bytes())),
            (Self::Float(_), Datum::Int(_)) | (Self::Text(_), Datum::Uuid(_)) => {
                other.compare_rest(self).map(Ordering::reverse)
            }
            #[cfg(feature = "chrono")]
            (Self::Time(a), _) => compare_time(*a, other),
            #[cfg(feature = "chrono")]
            (_, Datum::Time(b)) => compare_time(*b, self).map(Ordering::reverse),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn equals(&self, other: &Datum<'_>) -> bool {
        self.compare(other) == Some(Ordering::Equal)
    }

    #[inline]
    pub(crate) fn is_nan(&self) -> bool {
        matches!(self, Self::Float(number) if number.is_nan())
    }

    /// The string that JSON holds for this value, if it holds one.
    pub(crate) fn text(&self) -> Option<Cow<'_, str>> {
        match self {
            Self::Text(text) => Some(Cow::Borrowed(text)),
            Self::Uuid(id) => Some(hyphenated(*id).into_iter().map(char::from).collect()),
            #[cfg(feature = "chrono")]
            Self::Time(time) => Some(time.to_string().into()),
            Self::Null | Self::Bool(_) | Self::Int(_) | Self::Float(_) => None,
        }
    }

    #[inline]
    pub(crate) fn into_owned(self) -> Datum<'static> {
        match self {
            Self::Null => Datum::Null,
            Self::Bool(value) => Datum::Bool(value),
            Self::Int(value) => Datum::Int(value),
            Self::Float(value) => Datum::Float(value),
            Self::Text(value) => Datum::Text(value.into_owned().into()),
            Self::Uuid(value) => Datum::Uuid(value),
            #[cfg(feature = "chrono")]
            Self::Time(value) => Datum::Time(value),
        }
    }

    /// The number that JSON shows for `value`: 0.1, where widening would give 0.10000000149.
    pub(crate) fn from_f32(value: f32) -> Self {
        Self::Float(value.to_string().parse().unwrap_or(f64::NAN))
    }

    /// Reads only the form that [`text`](Self::text) writes, since no other equals it in a browser.
    pub(crate) fn parse_uuid(text: &str) -> Option<Self> {
        let id = u128::from_str_radix(&text.replace('-', ""), 16).ok()?;
        (hyphenated(id) == text.as_bytes()).then_some(Self::Uuid(id))
    }
}

impl fmt::Display for Datum<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => value.fmt(f),
            Self::Int(value) => value.fmt(f),
            Self::Float(value) => write!(f, "{value:?}"),
            _ => write!(f, "{:?}", self.text().unwrap_or_default()),
        }
    }
}

#[cfg(feature = "chrono")]
fn compare_time(time: Time, other: &Datum<'_>) -> Option<Ordering> {
    let other = match other {
        Datum::Time(other) if other.form == time.form => *other,
        Datum::Text(text) => time.form.parse(text)?,
        _ => return None,
    };
    Some(time.at.cmp(&other.at))
}

/// Casting the integer to a float would make 2^53 + 1 equal 2^53.
#[expect(
    clippy::cast_possible_truncation,
    reason = "the cast saturates far outside the range of any stored integer"
)]
fn compare_exactly(int: i128, float: f64) -> Option<Ordering> {
    let whole = float.trunc();
    let fraction = whole.partial_cmp(&float)?;
    Some(int.cmp(&(whole as i128)).then(fraction))
}

fn hyphenated(mut id: u128) -> [u8; 36] {
    let mut text = [b'-'; 36];
    for (at, byte) in text.iter_mut().enumerate().rev() {
        if !matches!(at, 8 | 13 | 18 | 23) {
            let digit = (id & 0xf) as u8;
            *byte = digit + if digit < 10 { b'0' } else { b'a' - 10 };
            id >>= 4;
        }
    }
    text
}
