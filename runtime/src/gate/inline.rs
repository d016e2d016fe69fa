//! One-off checks, which skip the hooks.

use super::verdict::{Source, Verdict};
use super::{Answer, Gate, Granted};
use crate::decision::{Decision, Refusal, Stakes};
use crate::principal::{Principal, downcast};

/// The condition of [`Gate::allow_if`] or [`Gate::deny_if`]. Sealed; `Marker` is inferred.
///
/// It is a `bool`, a [`Decision`], an `Option` of either (`None` is false) or a `Result` of those;
/// or a closure that takes `&User` or `Option<&User>` and returns one. A decision is used as it is,
/// by both methods. A guest is refused by both if the closure takes `&User`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a condition",
    note = "pass a `bool`, a `Decision`, or a closure such as `|user: &User| user.is_admin()`"
)]
pub trait InlineCheck<Marker> {
    #[doc(hidden)]
    fn evaluate(self, user: Option<&dyn Principal>) -> Result<Found, Refusal>;
}

pub enum Found {
    Holds(bool),
    Decided(Decision),
    NoGuests,
}

pub trait Condition {
    fn found(self) -> Result<Found, Refusal>;
}

impl<T: Answer> Condition for T {
    fn found(self) -> Result<Found, Refusal> {
        Ok(match self.into_answer()? {
            None => Found::Holds(false),
            Some(decision) if T::IS_DECISION => Found::Decided(decision),
            Some(decision) => Found::Holds(decision.is_allowed()),
        })
    }
}

pub enum Value {}
pub enum OfMember {}
pub enum OfAnyone {}

#[diagnostic::do_not_recommend]
impl<T: Answer> InlineCheck<Value> for T {
    fn evaluate(self, _: Option<&dyn Principal>) -> Result<Found, Refusal> {
        self.found()
    }
}

#[diagnostic::do_not_recommend]
impl<F: FnOnce(&U) -> R, U: Principal, R: Answer> InlineCheck<(OfMember, U, R)> for F {
    fn evaluate(self, user: Option<&dyn Principal>) -> Result<Found, Refusal> {
        user.map_or(Ok(Found::NoGuests), |user| self(downcast(user)?).found())
    }
}

#[diagnostic::do_not_recommend]
impl<F: FnOnce(Option<&U>) -> R, U: Principal, R: Answer> InlineCheck<(OfAnyone, U, R)> for F {
    fn evaluate(self, user: Option<&dyn Principal>) -> Result<Found, Refusal> {
        self(user.map(downcast).transpose()?).found()
    }
}

impl Gate {
    /// Goes on only if the condition holds. No hook runs. `message` is a `&str` or `None`.
    pub fn allow_if<'a, M>(
        &self,
        condition: impl InlineCheck<M>,
        message: impl Into<Option<&'a str>>,
    ) -> Result<Granted, Refusal> {
        self.inline(true, condition.evaluate(self.asking().user), message.into())
    }

    /// Goes on only if the condition does not hold. No hook runs. `message` is a `&str` or `None`.
    pub fn deny_if<'a, M>(
        &self,
        condition: impl InlineCheck<M>,
        message: impl Into<Option<&'a str>>,
    ) -> Result<Granted, Refusal> {
        self.inline(
            false,
            condition.evaluate(self.asking().user),
            message.into(),
        )
    }

    fn inline(
        &self,
        allow_when: bool,
        found: Result<Found, Refusal>,
        message: Option<&str>,
    ) -> Result<Granted, Refusal> {
        let with_message = |allowed: bool| match message {
            Some(message) => Decision::from(allowed).with_message(message.to_owned()),
            None => allowed.into(),
        };
        let outcome = match found {
            Ok(Found::Holds(holds)) => Ok(with_message(holds == allow_when)),
            Ok(Found::NoGuests) => Ok(with_message(false)),
            Ok(Found::Decided(decision)) => Ok(decision),
            Err(error) => error.into_denial(),
        };
        let verdict = Verdict {
            outcome,
            source: Source::Inline,
        };
        let question = if allow_when { "allow_if" } else { "deny_if" };
        self.asking().report(&question, Stakes::Enforced, &verdict);
        verdict.enforce()
    }
}
