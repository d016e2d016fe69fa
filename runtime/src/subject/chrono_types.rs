//! chrono's types as fields.

use std::borrow::Cow;

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Utc};

use super::datum::Datum;
use super::scalar::{Ordered, Primitive, Scalar};
use super::schema::Kind;
use super::time::{Form, Time};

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
