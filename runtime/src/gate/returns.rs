//! What callbacks may return.

use crate::Ability;
use crate::decision::{BoxError, Decision, Refusal};

/// What a gate, a policy method or a hook returns. Sealed.
///
/// That is a `bool`, a [`Decision`], an `Option` of either (`None` abstains), or a `Result` of
/// those. An `Err` ends the question at once: a [`Refusal`] or a [`Rejection`](crate::Rejection)
/// keeps its status and message, and is a denial if that status is below 500. So does an error with
/// [`Respond`](crate::Respond). Any other error is a failure.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an answer",
    note = "return `bool`, `Decision`, an `Option` of either, or a `Result` of those"
)]
pub trait Answer: Sealed + 'static {
    /// `deny_if` inverts a `bool`, but not a decision.
    #[doc(hidden)]
    const IS_DECISION: bool;

    #[doc(hidden)]
    fn into_answer(self) -> Result<Option<Decision>, Refusal>;
}

pub trait Sealed {}

macro_rules! answers {
    ($($plain:ty: $is_decision:literal),*) => {$(
        impl Sealed for $plain {}
        impl Answer for $plain {
            const IS_DECISION: bool = $is_decision;

            fn into_answer(self) -> Result<Option<Decision>, Refusal> {
                Ok(Some(self.into()))
            }
        }

        impl Sealed for Option<$plain> {}
        impl Answer for Option<$plain> {
            const IS_DECISION: bool = $is_decision;

            fn into_answer(self) -> Result<Option<Decision>, Refusal> {
                Ok(self.map(Into::into))
            }
        }
    )*};
}
answers!(bool: false, Decision: true);

impl<T, E> Sealed for Result<T, E> {}
impl<T: Answer, E: Into<BoxError> + 'static> Answer for Result<T, E> {
    const IS_DECISION: bool = T::IS_DECISION;

    fn into_answer(self) -> Result<Option<Decision>, Refusal> {
        self.map_err(Refusal::from_error)?.into_answer()
    }
}

/// The place that a callback fills, which fixes its parameters and its result.
pub trait Kind {
    type Out: 'static;
}

pub trait Takes<Parameters>: Kind {}

pub trait Returns<K: Kind>: 'static {
    fn into_out(self) -> Result<K::Out, Refusal>;
}

/// A gate or a policy method: the user, then up to three arguments.
pub enum Check {}
/// A `before` hook or filter: the user and the action's name.
pub enum Before {}
/// An `after` hook: the user, the action's name and the answer so far.
pub enum After {}
/// The ability factory: the user alone.
pub enum Abilities {}

pub trait Hook: Kind {}

impl Hook for Before {}
impl Hook for After {}

impl<Any> Takes<Any> for Check {}
impl Takes<(Box<str>,)> for Before {}
impl Takes<(Box<str>, Box<Option<Decision>>)> for After {}
impl Takes<()> for Abilities {}

macro_rules! answering {
    ($($kind:ty),*) => {$(
        impl Kind for $kind {
            type Out = Option<Decision>;
        }

        impl<T: Answer> Returns<$kind> for T {
            fn into_out(self) -> Result<Option<Decision>, Refusal> {
                self.into_answer()
            }
        }
    )*};
}
answering!(Check, Before, After);

/// Only an `after` hook may just watch. Elsewhere, `()` is a stray semicolon.
impl Returns<After> for () {
    fn into_out(self) -> Result<Option<Decision>, Refusal> {
        Ok(None)
    }
}

impl Kind for Abilities {
    type Out = Ability;
}

impl Returns<Abilities> for Ability {
    fn into_out(self) -> Result<Ability, Refusal> {
        Ok(self)
    }
}

impl<E: Into<BoxError> + 'static> Returns<Abilities> for Result<Ability, E> {
    fn into_out(self) -> Result<Ability, Refusal> {
        self.map_err(Refusal::from_error)
    }
}
