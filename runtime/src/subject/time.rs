use std::fmt;

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, Utc};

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
