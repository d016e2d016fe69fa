//! From bytes to rules, one rule at a time, so that a mistake is found early and has an index.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserializer, Error, IgnoredAny, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::parse_condition::Budget;
use super::strict::Strict;
use super::{packed, parse_rule, row};
use crate::ability::error::RuleError;
use crate::ability::rule::Rule;
use crate::encoding::decode;

const MAX_BYTES: usize = 64 << 20;
const MAX_RULES: usize = 1_000_000;

#[derive(Default)]
pub(super) struct Loader {
    pub rules: Vec<Rule>,
    /// Each rule's raw form, for a caller that wants it.
    pub raw: Option<Vec<Value>>,
    budget: Budget,
    inside_list: bool,
    of_rows: bool,
}

impl Loader {
    pub fn keeping_raw() -> Self {
        Self {
            raw: Some(Vec::new()),
            ..Self::default()
        }
    }

    pub fn of_rows() -> Self {
        Self {
            of_rows: true,
            ..Self::keeping_raw()
        }
    }

    pub fn read_bytes(self, bytes: &[u8]) -> Result<Self, RuleError> {
        let text = &text(bytes)?;
        // Counting is far quicker than loading, and needs no memory.
        let count = || serde_json::from_str(text).map_or(0, |all: Vec<IgnoredAny>| all.len());
        if text.len() > 2 * MAX_RULES {
            check_count(count())?;
        }
        let mut json = serde_json::Deserializer::from_str(text);
        let loaded = self.read(&mut json)?;
        json.end().map_err(RuleError::new)?;
        Ok(loaded)
    }

    pub fn read<'de>(mut self, source: impl Deserializer<'de>) -> Result<Self, RuleError> {
        match source.deserialize_seq(&mut self) {
            Ok(()) => Ok(self),
            Err(cause) if self.inside_list => Err(RuleError::at(self.rules.len(), cause)),
            Err(cause) => Err(RuleError::new(cause)),
        }
    }

    fn add(&mut self, value: Value) -> Result<(), String> {
        if self.rules.len() == MAX_RULES {
            return Err(too_many());
        }
        let object = if self.of_rows {
            row::rule(value)?
        } else {
            object(value)?
        };
        (self.rules).push(parse_rule::rule(&object, &mut self.budget)?);
        if let Some(raw) = &mut self.raw {
            raw.push(Value::Object(object));
        }
        Ok(())
    }
}

impl<'de> Visitor<'de> for &mut Loader {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array of rules")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<(), A::Error> {
        if seq.size_hint().is_some_and(|count| count > MAX_RULES) {
            return Err(Error::custom(too_many()));
        }
        self.inside_list = true;
        while let Some(value) = seq.next_element_seed(Strict::default())? {
            self.add(value).map_err(Error::custom)?;
        }
        self.inside_list = false;
        Ok(())
    }
}

pub(super) fn text(bytes: &[u8]) -> Result<Cow<'_, str>, RuleError> {
    if bytes.len() > MAX_BYTES {
        let cause = format!("rules take more than {} MiB", MAX_BYTES >> 20);
        return Err(RuleError::new(cause));
    }
    decode(bytes).map_err(RuleError::new)
}

pub(super) fn check_count(rules: usize) -> Result<(), RuleError> {
    if rules > MAX_RULES {
        return Err(RuleError::at(MAX_RULES, too_many()));
    }
    Ok(())
}

/// The raw form of a raw or packed rule.
pub(super) fn object(rule: Value) -> Result<Map<String, Value>, String> {
    match rule {
        Value::Object(object) => Ok(object),
        Value::Array(slots) => packed::unpack(slots),
        other => Err(format!("expected an object or a packed rule, not {other}")),
    }
}

fn too_many() -> String {
    format!("there are more than {MAX_RULES} rules")
}
