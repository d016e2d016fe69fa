//! Questions about a type: could the action be allowed on some record of it?

use super::action::Verb;
use super::engine::Ability;
use super::held::Held;
use super::rule::{Fit, Part, Rule};
use super::ruling::Ruling;
use super::target::Coverage;
use crate::containment::Surroundings;
use crate::subject::Asked;

impl Ability {
    /// Where the request has established a tenant, the question is about a record of that tenant.
    pub(super) fn decide_for_type(
        &self,
        verb: &Verb<'_>,
        asked: &Asked<'_>,
        part: Part<'_>,
        surroundings: Option<&Surroundings>,
    ) -> Option<Ruling<'_>> {
        // The tenants in which a later `cannot` leaves no record, each with that rule.
        let mut closed = Vec::<(&Held, _)>::new();
        let mut overruling = None;
        let found = self.find_covering(verb, asked, part, |deciding, coverage| {
            let rule = deciding.rule;
            if let Some(held) = rule.held() {
                let is_here = surroundings.and_then(|it| held.is_in(it, rule.allows));
                let limit = (closed.iter()).find(|(it, _)| it.is_to_the_same(held));
                match (is_here, limit) {
                    (Some(false), _) => return None,
                    (_, Some((_, limit))) => {
                        overruling = overruling.or(rule.allows.then_some(*limit));
                        return None;
                    }
                    _ if rule.allows || !held.is_whole => {}
                    (Some(true), _) => return Some(deciding),
                    (None, _) => closed.push((held, deciding)),
                }
            }
            decides(rule, coverage, asked).then_some(deciding)
        });
        found.or(overruling).map(Ruling::Rule)
    }
}

/// Some record may meet a condition, and some may escape it.
fn decides(rule: &Rule, coverage: Coverage, asked: &Asked<'_>) -> bool {
    let is_void = || {
        let fit = asked.schema.map(|schema| rule.fit(schema, coverage));
        matches!(fit, Some(Fit::Unjudged(_))) || rule.condition().needs_a_tenant()
    };
    rule.condition().is_true() || (rule.allows && !is_void())
}
