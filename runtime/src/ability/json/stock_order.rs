//! `$lt` and its kin for stock CASL, which takes null for less than everything and for greater than
//! a negative number.

use std::cmp::Ordering;

use super::site::{Rewritten, Site};
use super::term::operand;
use crate::condition::Order;
use crate::subject::{Datum, Kind, Leaf};

impl Site<'_> {
    pub fn ordered(self, order: Order, bound: &Datum<'_>) -> Rewritten {
        let bound = self.adopt(bound);
        let bare = self.compared(order, &bound)?;
        let Leaf { optional, kind, .. } = self.leaf;
        let null_elements = matches!(self.leaf.element(), Kind::Nullable(_) | Kind::Unknown);
        // JavaScript reads a string such as "-1" as a number when it compares it with null.
        let negative = bound.compare(&Datum::Int(0)).is_some_and(Ordering::is_lt)
            || bound
                .text()
                .is_some_and(|text| text.trim_start().starts_with('-'));
        if !((optional || null_elements) && (order.is_upper_bound() || negative)) {
            return Ok(bare);
        }

        let whole = || bare.clone().and(&self.present()?);
        if self.leaf.is_single() || self.path.is_empty() {
            return whole();
        }
        let element = Site { path: "", ..self };
        let one_element = element.compared(order, &bound)?.and(&element.present()?)?;
        match kind {
            // Nothing says whether it holds one value or a list, so both are written.
            Kind::Unknown => whole()?.or(self.some_element(one_element)?),
            _ => self.some_element(one_element),
        }
    }

    /// The comparison, right for every value that is not null.
    fn compared(self, order: Order, bound: &Datum<'_>) -> Rewritten {
        #[cfg(feature = "chrono")]
        if let Datum::Time(time) = bound {
            return self.compared_time(order, *time);
        }
        // JavaScript orders by UTF-16 unit, which differs from here on only these characters.
        if matches!(bound, Datum::Text(text) if text.chars().any(|c| c >= '\u{e000}')) {
            return Err(format!(
                "JavaScript orders strings near {bound} differently"
            ));
        }
        Ok(self.with(order.operator(), operand(bound)?))
    }

    /// CASL compares times as text, where `…:00Z` comes after `…:00.5Z`. Against a bound with all
    /// nine digits only its own shorter spellings are misplaced, so those are listed.
    #[cfg(feature = "chrono")]
    fn compared_time(self, order: Order, time: crate::subject::Time) -> Rewritten {
        use chrono::{Datelike, SubsecRound, Timelike};

        use crate::subject::{Form, Time};

        if !(0..=9999).contains(&time.at.year()) {
            return Err(format!(
                "{time} has no four-digit year, so as text it sorts wrongly"
            ));
        }
        if time.form != Form::Utc {
            return Ok(self.with(order.operator(), time.to_string().into()));
        }
        let (second, nanos) = (time.at.trunc_subsecs(0), time.at.nanosecond());
        let bare = self.with(order.operator(), format!("{second:?}.{nanos:09}Z").into());

        let mut shorter = vec![second, time.at.trunc_subsecs(3), time.at.trunc_subsecs(6)];
        shorter.dedup();
        shorter.retain(|at| order.accepts(at.cmp(&time.at)) == order.is_upper_bound());
        let shorter: Vec<_> = (shorter
            .into_iter()
            .map(|at| Time { at, ..time }.to_string()))
        .collect();
        match (shorter.is_empty(), order.is_upper_bound()) {
            (true, _) => Ok(bare),
            (false, true) => bare.or(self.with("$in", shorter.into())),
            (false, false) if self.leaf.is_many() && !self.path.is_empty() => {
                self.some_element(Site { path: "", ..self }.compared_time(order, time)?)
            }
            (false, false) => bare.and(&self.with("$nin", shorter.into())),
        }
    }
}
