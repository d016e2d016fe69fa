//! An answer together with who gave it.

use std::fmt;

use super::Granted;
use crate::ability::Ruling;
use crate::decision::{Decider, Decision, Refusal};
use crate::type_info::TypeInfo;

pub(crate) struct Verdict<'a> {
    /// An `Err` means that no decision was made: a denial is a `Decision`.
    pub outcome: Result<Decision, Refusal>,
    pub source: Source<'a>,
}

#[derive(Clone)]
pub(crate) enum Source<'a> {
    Before(usize),
    After(usize),
    Policy(TypeInfo, &'static str),
    Gate(&'a str),
    /// With its reason.
    Service(&'a str, Option<Box<str>>),
    Factory,
    Rule(Ruling<'a>),
    Inline,
    /// Everything that was asked abstained.
    Nobody,
    /// The question could not be put.
    SetUp,
}

impl<'a> Verdict<'a> {
    pub fn of_error(error: Refusal, source: Source<'a>) -> Self {
        Self {
            // A callback that returned a 4xx as its error has denied. A 503 is no answer, and
            // `denies` or `none` must not make a `true` of it.
            outcome: error.into_denial(),
            source,
        }
    }

    /// For `authorize` and its kin.
    pub fn enforce(self) -> Result<Granted, Refusal> {
        let granted = self.outcome.and_then(Granted::require);
        granted.map_err(|refusal| refusal.by(self.source.decider()))
    }

    pub fn is_allowed(&self) -> bool {
        self.outcome.as_ref().is_ok_and(Decision::is_allowed)
    }
}

impl Source<'_> {
    pub fn decider(&self) -> Decider {
        match self {
            Self::Before(_) | Self::After(_) => Decider::Hook,
            Self::Policy(..) => Decider::Policy,
            Self::Service(..) => Decider::Service,
            Self::Factory | Self::Rule(_) => Decider::Ability,
            Self::Gate(_) | Self::Inline | Self::Nobody | Self::SetUp => Decider::Gate,
        }
    }
}

impl fmt::Display for Source<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Before(index) => write!(f, "before hook {}", index + 1),
            Self::After(index) => write!(f, "after hook {}", index + 1),
            Self::Policy(policy, method) => write!(f, "{policy}::{method}"),
            Self::Gate(name) => write!(f, "gate {name}"),
            Self::Service(name, _) => write!(f, "the service at {name}"),
            Self::Factory => f.write_str("the ability factory"),
            Self::Rule(ruling) => ruling.fmt(f),
            Self::Inline => f.write_str("inline check"),
            Self::Nobody => f.write_str("no hook, policy, gate or rule gave an answer"),
            Self::SetUp => f.write_str("the question"),
        }
    }
}

impl fmt::Display for Verdict<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.source.fmt(f)?;
        match (&self.outcome, &self.source) {
            (Err(failure), _) => write!(f, " failed: {}", failure.detail()),
            (Ok(_), Source::Rule(_) | Source::Nobody) => Ok(()),
            (Ok(decision), source) => {
                let word = if decision.is_allowed() { "yes" } else { "no" };
                write!(f, " said {word}")?;
                let message = match source {
                    Source::Service(_, reason) => reason.as_deref(),
                    _ => decision.message(),
                };
                message.map_or(Ok(()), |message| write!(f, ": {message}"))
            }
        }
    }
}
