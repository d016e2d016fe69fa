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
    /// Reads a time as serde or JavaScript writes it. A day starts at midnight, and a value with no
    /// zone is in UTC.
    pub(crate) fn parse(self, text: &str) -> Option<Time> {
        let zoned = || {
            let whole = text.parse::<DateTime<Utc>>().ok().map(|it| it.naive_utc());
            whole.or_else(|| Some(DateTime::parse_from_str(text, "%FT%R%#z").ok()?.naive_utc()))
        };
        // JavaScript reads such a time in the machine's own zone, so it names no instant.
        let naive = || {
            let formats = ["%FT%T%.f", "%F %T%.f", "%FT%R"];
            let at = formats
                .iter()
                .find_map(|it| NaiveDateTime::parse_from_str(text, it).ok());
            at.filter(|_| self != Self::Utc)
        };
        let day = || Some(text.parse::<NaiveDate>().ok()?.and_time(NaiveTime::MIN));
        let at = zoned().or_else(naive).or_else(day)?;
        Some(Time { form: self, at })
    }

    /// What `Date.getTime` gives.
    pub(crate) fn of_milliseconds(self, count: i64) -> Option<Time> {
        // As milliseconds these are in early 1970; they are surely seconds, from 2001 on.
        if (1_000_000_000..10_000_000_000).contains(&count) {
            return None;
        }
        let at = DateTime::from_timestamp_millis(count)?.naive_utc();
        Some(Time { form: self, at })
    }

    pub(crate) fn describe(self) -> &'static str {
        match self {
            Self::Date => "a date such as \"2024-01-31\" (or milliseconds since 1970)",
            Self::Naive => "a time such as \"2024-01-31T12:00:00\" (or milliseconds since 1970)",
            Self::Utc => "a time such as \"2024-01-31T12:00:00Z\" (or milliseconds since 1970)",
        }
    }
}

impl Time {
    /// The day, for a date that was given a time of day, which no date equals.
    pub(crate) fn day_before(self) -> Option<Self> {
        let at = self.at.date().and_time(NaiveTime::MIN);
        (self.form == Form::Date && at != self.at).then_some(Self { at, ..self })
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
