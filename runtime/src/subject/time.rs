use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Utc};

use super::datum::Datum;
use super::scalar::{Ordered, Primitive, Scalar};
use super::schema::Kind;

/// A date or a time. It is not kept as text, because `…:00.5Z` sorts before `…:00Z`.
#[derive(Clone, Copy, Debug)]
pub struct Time {
    pub(crate) form: Form,
    pub(crate) at: NaiveDateTime,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Date,
    Naive,
    Utc,
}

impl Form {
    pub(crate) fn parse(self, text: &str) -> Option<Time> {
        let at = match self {
            Self::Date => text.parse::<NaiveDate>().ok()?.and_time(NaiveTime::MIN),
            Self::Naive => text.parse().ok()?,
            Self::Utc => text.parse::<DateTime<Utc>>().ok()?.naive_utc(),
        };
        Some(Time { form: self, at })
    }

    pub(crate) fn describe(self) -> &'static str {
        match self {
            Self::Date => "a date such as \"2024-01-31\"",
            Self::Naive => "a time such as \"2024-01-31T12:00:00\"",
            Self::Utc => "a time such as \"2024-01-31T12:00:00Z\"",
        }
    }
}

impl Time {
    pub(crate) fn compare(&self, other: &Datum<'_>) -> Option<Ordering> {
        let other = match other {
            Datum::Time(other) if other.form == self.form => *other,
            Datum::Text(text) => self.form.parse(text)?,
            _ => return None,
        };
        Some(self.at.cmp(&other.at))
    }
}

/// Writes what chrono's `Serialize` writes.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.form {
            Form::Date => write!(f, "{:?}", self.at.date()),
            Form::Naive => write!(f, "{:?}", self.at),
            Form::Utc => write!(f, "{:?}Z", self.at),
        }
    }
}

macro_rules! times {
    ($($type:ty: $form:ident, $at:expr;)*) => {$(
        impl Primitive for $type {
            const KIND: Kind = Kind::Time(Form::$form);

            fn datum(value: Cow<'_, Self>) -> Datum<'_> {
                Datum::Time(Time { form: Form::$form, at: $at(*value) })
            }
        }

        impl Ordered for $type {}

        impl Scalar for $type {
            type Stored = Self;

            fn stored(&self) -> Cow<'_, Self> {
                Cow::Borrowed(self)
            }
        }
    )*};
}

times! {
    NaiveDate: Date, |date: NaiveDate| date.and_time(NaiveTime::MIN);
    NaiveDateTime: Naive, std::convert::identity;
    DateTime<Utc>: Utc, |time: DateTime<Utc>| time.naive_utc();
}

impl Scalar for DateTime<FixedOffset> {
    type Stored = DateTime<Utc>;

    fn stored(&self) -> Cow<'_, DateTime<Utc>> {
        Cow::Owned(self.to_utc())
    }
}
