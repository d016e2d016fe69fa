//! A loaded condition, checked and respelt for each type that it has been asked about.

use std::sync::OnceLock;

use super::held::Held;
use crate::condition::{Lacking, Tree};
use crate::subject::{Place, Schema};

/// `None` where the condition serves as it is. The error says why it does not fit.
pub(super) type Fitting = Result<Option<Tree>, String>;

pub(super) fn fit(condition: &Tree, schema: &'static Schema, lacking: Lacking) -> Fitting {
    let place = Place::Subject(schema);
    condition.fit(place, lacking)?;
    condition.respelt(&[place])
}

/// Shared by every ability that loads the rule.
#[derive(Debug)]
pub(super) struct Fitted {
    pub lacking: Lacking,
    pub has_a_bound: bool,
    pub held: Option<Held>,
    /// A list that only grows, so that a check takes no lock.
    first: OnceLock<Box<Link>>,
}

#[derive(Debug)]
struct Link {
    schema: &'static Schema,
    fitting: Fitting,
    next: OnceLock<Box<Self>>,
}

impl Fitted {
    pub fn new(condition: &Tree, lacking: Lacking, held: Option<Held>) -> Self {
        Self {
            lacking,
            has_a_bound: condition.has_a_bound(),
            held,
            first: OnceLock::new(),
        }
    }

    pub fn to(&self, schema: &'static Schema, condition: &Tree) -> &Fitting {
        let create = || {
            Box::new(Link {
                schema,
                fitting: fit(condition, schema, self.lacking),
                next: OnceLock::new(),
            })
        };
        let mut link = self.first.get_or_init(create);
        while !link.schema.is(schema) {
            link = link.next.get_or_init(create);
        }
        &link.fitting
    }
}
