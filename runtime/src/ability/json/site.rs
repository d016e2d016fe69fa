use serde_json::{Value, json};

use super::term::{Term, Terms};
use crate::subject::{Datum, Leaf, Place};

pub(super) type Rewritten = Result<Terms, String>;

/// The field that a test is on.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub path: &'a str,
    pub leaf: Leaf,
    pub place: Place,
}

impl Site<'_> {
    pub fn with(self, operator: &'static str, operand: Value) -> Terms {
        Terms::of(self.path, self.leaf.is_single(), [(operator, operand)])
    }

    /// A loaded time is rewritten in the spelling that serde gives the record's.
    pub fn adopt<'a>(self, datum: &Datum<'a>) -> Datum<'a> {
        let kind = self.leaf.element().required().0;
        kind.adopt(datum).unwrap_or_else(|| datum.clone())
    }

    pub fn not_null(self) -> Terms {
        if self.path.is_empty() {
            return self.with("$nin", json!([null]));
        }
        self.with("$ne", Value::Null)
    }

    pub fn present(self) -> Rewritten {
        let not_null = self.not_null();
        if self.path.contains('.') {
            return not_null.and(&self.with("$exists", true.into()));
        }
        Ok(not_null)
    }

    pub fn some_element(self, terms: Terms) -> Rewritten {
        if terms.0.iter().any(Term::mixes_element_and_fields) {
            return Err(format!(
                "stock CASL cannot say this `$elemMatch` on {:?}",
                self.path
            ));
        }
        let wrap = |term: Term| self.with("$elemMatch", term.into_json()).0;
        Ok(Terms(terms.0.into_iter().flat_map(wrap).collect()))
    }
}
