//! Questions about a record or a type.

use super::action::{ActionName, Verb};
use super::engine::Ability;
use super::mistake;
use super::rule::Part;
use super::ruling::{DecidingRule, Ruling};
use crate::decision::{Decider, Explanation, Refusal, Stakes, publish, would_publish};
use crate::subject::{AsSubject, Asked};

#[allow(
    clippy::needless_pass_by_value,
    reason = "callers pass `All` and `&record` alike"
)]
impl Ability {
    /// Whether the action is allowed on this record.
    ///
    /// Given a type, it tells whether the action can be allowed on *some* record, which is not an
    /// ownership check.
    #[inline] // With the others in this file, it saves 19 instructions in a check.
    #[must_use]
    pub fn can(&self, action: impl ActionName, subject: impl AsSubject) -> bool {
        let verb = action.__verb();
        (self.check(Stakes::Asked, &verb, &subject.__asked(), Part::Any))
            .is_some_and(Ruling::allows)
    }

    /// The opposite of [`can`](Self::can).
    #[inline]
    #[must_use]
    pub fn cannot(&self, action: impl ActionName, subject: impl AsSubject) -> bool {
        !self.can(action, subject)
    }

    /// Whether the action is allowed on one field, named as in JSON: `title`, `author.name`.
    #[must_use]
    pub fn can_field(&self, action: impl ActionName, subject: impl AsSubject, field: &str) -> bool {
        let verb = action.__verb();
        (self.check(Stakes::Asked, &verb, &subject.__asked(), Part::Field(field)))
            .is_some_and(Ruling::allows)
    }

    /// Like [`can`](Self::can), but a refusal is an error with the deciding rule's reason.
    pub fn authorize(
        &self,
        action: impl ActionName,
        subject: impl AsSubject,
    ) -> Result<(), Refusal> {
        let verb = action.__verb();
        outcome(self.check(Stakes::Enforced, &verb, &subject.__asked(), Part::Any))
    }

    /// The rule that decides the question, for the whole subject or for one field.
    #[must_use]
    pub fn deciding_rule(
        &self,
        action: impl ActionName,
        subject: impl AsSubject,
        field: Option<&str>,
    ) -> Option<DecidingRule<'_>> {
        let (verb, part) = (action.__verb(), field.map(Part::Field));
        let ruling = self.decide(&verb, &subject.__asked(), part.unwrap_or(Part::Any));
        mistake::report(ruling);
        match ruling? {
            Ruling::Rule(deciding) => Some(deciding),
            _ => None,
        }
    }

    /// The answer of [`can`](Self::can) with its cause, for logs and tests.
    #[must_use]
    pub fn explain(&self, action: impl ActionName, subject: impl AsSubject) -> Explanation {
        let (verb, asked) = (action.__verb(), subject.__asked());
        explanation(
            &verb,
            &asked,
            Part::Any,
            self.decide(&verb, &asked, Part::Any),
        )
    }

    #[inline]
    pub(super) fn check(
        &self,
        stakes: Stakes,
        verb: &Verb<'_>,
        asked: &Asked<'_>,
        part: Part<'_>,
    ) -> Option<Ruling<'_>> {
        let ruling = self.decide(verb, asked, part);
        let allowed = ruling.is_some_and(Ruling::allows);
        if matches!(stakes, Stakes::Asked) {
            mistake::report(ruling);
        }
        if would_publish(allowed, stakes, self.listener.as_deref()) {
            self.announce(stakes, verb, asked, part, ruling);
        }
        ruling
    }

    pub(super) fn announce(
        &self,
        stakes: Stakes,
        verb: &Verb<'_>,
        asked: &Asked<'_>,
        part: Part<'_>,
        ruling: Option<Ruling<'_>>,
    ) {
        let allowed = ruling.is_some_and(Ruling::allows);
        publish(allowed, stakes, self.listener.as_deref(), || {
            explanation(verb, asked, part, ruling)
        });
    }
}

pub(super) fn outcome(ruling: Option<Ruling<'_>>) -> Result<(), Refusal> {
    let outcome = match ruling {
        Some(ruling) if ruling.allows() => return Ok(()),
        Some(ruling) => (ruling.failure()).map_or_else(|| ruling.decision().into_result(), Err),
        None => Err(Refusal::new(None, None)),
    };
    outcome.map(drop).map_err(|it| it.by(Decider::Ability))
}

#[cold]
fn explanation(
    verb: &Verb<'_>,
    asked: &Asked<'_>,
    part: Part<'_>,
    ruling: Option<Ruling<'_>>,
) -> Explanation {
    let question = match part.field() {
        None => format!("{} {asked}", verb.name()),
        Some(field) => format!("{} {asked}.{field}", verb.name()),
    };
    match ruling {
        Some(ruling) => Explanation::new(ruling.allows(), question, Decider::Ability, ruling),
        None => Explanation::new(false, question, Decider::Ability, "no rule matches"),
    }
}
