use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use crate::subject::Datum;

/// The operand of `$in` or `$all`: sorted, so that a look-up among 100,000 ids takes 17 steps.
#[derive(Clone)]
pub(crate) struct Set(Arc<Vec<Datum<'static>>>);

impl Set {
    /// `None` if a value is NaN, which has no place in an order.
    pub fn new(mut values: Vec<Datum<'static>>) -> Option<Self> {
        if values.iter().any(Datum::is_nan) {
            return None;
        }
        values.sort_unstable_by(total_order);
        values.dedup_by(|a, b| total_order(a, b).is_eq());
        Some(Self(Arc::new(values)))
    }

    pub fn values(&self) -> &[Datum<'static>] {
        &self.0
    }

    pub fn contains(&self, value: &Datum<'_>) -> bool {
        // JSON holds a time as text, and the order cannot know which text spells it.
        #[cfg(feature = "chrono")]
        if let (Datum::Text(text), Some(Datum::Time(last))) = (value, self.0.last()) {
            let time = last.form.parse(text);
            return time.is_some_and(|time| self.contains(&Datum::Time(time)));
        }
        let search = || self.0.binary_search_by(|member| total_order(member, value));
        !value.is_nan() && search().is_ok()
    }
}

fn total_order(a: &Datum<'_>, b: &Datum<'_>) -> Ordering {
    fn class(datum: &Datum<'_>) -> u8 {
        match datum {
            Datum::Null => 0,
            Datum::Bool(_) => 1,
            Datum::Int(_) | Datum::Float(_) => 2,
            Datum::Text(_) | Datum::Uuid(_) => 3,
            #[cfg(feature = "chrono")]
            Datum::Time(time) => 4 + time.form as u8,
        }
    }
    let within_class = || a.compare(b).unwrap_or(Ordering::Equal);
    class(a).cmp(&class(b)).then_with(within_class)
}

impl fmt::Debug for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
