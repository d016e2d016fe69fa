//! Whether some templates give all that another does. It compares them as written, so it may say no
//! where the answer is yes, but never the reverse.

use serde_json::{Map, Value};

use super::template::{Entry, RuleTemplate};
use crate::ability::action::{Action, Verb};
use crate::ability::field_pattern::FieldPattern;
use crate::ability::target::Target;

const MANAGE: Verb<'static> = Verb::Usual(Action::Manage);

impl RuleTemplate {
    /// `held` are loaded together, in an order that is not known.
    pub(crate) fn is_covered_by(&self, held: &[Self]) -> bool {
        // To forbid is a power too: the role's `cannot` would bind one who holds more from elsewhere.
        let is_own_limit = |it: &Entry| {
            let mut own = held.iter().flat_map(|template| &template.0);
            !it.rule.allows && own.any(|own| own.raw == it.raw)
        };
        let mut needed = self
            .0
            .iter()
            .enumerate()
            .filter(|(_, it)| !is_own_limit(it));
        needed.all(|(index, wanted)| {
            let is_passed_on =
                |limit: &Entry| self.0.iter().skip(index).any(|it| it.raw == limit.raw);
            wanted.rule.verbs().iter().all(|verb| {
                wanted.rule.targets.iter().all(|target| {
                    let is_limit = |it: &Entry| {
                        wanted.rule.allows && it.may_forbid(target) && !is_passed_on(it)
                    };
                    // A `can` overrides only the limits that are before it in its own template.
                    let mut limited = held.iter().filter(|it| it.0.iter().any(|it| is_limit(it)));
                    let gives = |template: &Self| {
                        let mut unlimited = template.0.iter().rev().take_while(|it| !is_limit(it));
                        unlimited.any(|it| it.gives(verb, target, wanted))
                    };
                    match (limited.next(), limited.next()) {
                        (None, _) => held.iter().any(gives),
                        (Some(only), None) => gives(only),
                        _ => false,
                    }
                })
            })
        })
    }
}

impl Entry {
    fn gives(&self, verb: &Verb<'_>, target: &Target, wanted: &Self) -> bool {
        let (rule, mut own_tests) = (&self.rule, self.tests().into_iter().flatten().peekable());
        // A condition for `all` may not fit the type, and then grants nothing.
        let is_for_all = own_tests.peek().is_none();
        let has_field = |field: &FieldPattern| {
            let covers = |own: &FieldPattern| {
                own.as_str() == field.as_str() || (field.is_plain() && own.matches(field.as_str()))
            };
            rule.fields.iter().any(covers)
        };
        let fields = &wanted.rule.fields;
        rule.allows
            && rule.verbs().iter().any(|it| it == verb || *it == MANAGE)
            && (rule.targets.iter())
                .any(|it| it.name() == target.name() || (is_for_all && matches!(it, Target::All)))
            && (rule.fields.is_empty() || (!fields.is_empty() && fields.iter().all(has_field)))
            && own_tests.all(|(key, test)| wanted.tests().and_then(|it| it.get(key)) == Some(test))
    }

    /// Whatever the actions, since any of them could be an alias.
    fn may_forbid(&self, target: &Target) -> bool {
        let meets = |own: &Target| {
            own.name() == target.name() || [own, target].iter().any(|it| matches!(it, Target::All))
        };
        !self.rule.allows && self.rule.targets.iter().any(meets)
    }

    /// Each of them must hold.
    fn tests(&self) -> Option<&Map<String, Value>> {
        self.raw.get("conditions")?.as_object()
    }
}
