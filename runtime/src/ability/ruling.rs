use std::fmt;

use super::action::Verb;
use super::error::RuleError;
use super::rule::{Fit, Rule};
use super::target::{Coverage, Target};
use crate::decision::{Decision, Refusal};
use crate::subject::Schema;

/// The rule that decided a question.
#[derive(Clone, Copy, Debug)]
pub struct DecidingRule<'a> {
    pub(crate) index: usize,
    pub(crate) rule: &'a Rule,
}

impl<'a> DecidingRule<'a> {
    /// Its position among the ability's rules, from 0.
    #[must_use]
    pub fn index(&self) -> usize {
        self.index
    }

    /// Whether it is a `can`.
    #[must_use]
    pub fn allows(&self) -> bool {
        self.rule.allows
    }

    /// Its reason, if it has one.
    #[must_use]
    pub fn reason(&self) -> Option<&'a str> {
        self.rule.reason.as_deref()
    }
}

/// Such as `rule 2 (cannot delete Article, with a condition): It is published`.
impl fmt::Display for DecidingRule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { index, rule } = self;
        let word = if rule.allows { "can" } else { "cannot" };
        let verbs: Vec<_> = rule.verbs().iter().map(Verb::name).collect();
        let targets: Vec<_> = rule.targets.iter().map(Target::name).collect();
        let (verbs, targets) = (verbs.join("/"), targets.join("/"));
        write!(f, "rule {index} ({word} {verbs} {targets}")?;
        if !rule.fields.is_empty() {
            f.write_str(", some fields")?;
        }
        if !rule.condition().is_true() {
            f.write_str(", with a condition")?;
        }
        f.write_str(")")?;
        self.reason().map_or(Ok(()), |why| write!(f, ": {why}"))
    }
}

/// What ended the search for a rule. All but `Rule` are failures.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Ruling<'a> {
    Rule(DecidingRule<'a>),
    /// The ability was built with a mistake.
    Broken(&'a RuleError),
    /// The rule's condition does not fit the fields of this type.
    Misfit(DecidingRule<'a>, &'static Schema),
    /// The rule has a bound for this field, which holds a value of another type.
    Incomparable(DecidingRule<'a>, &'a str),
    /// The rule reads this `Preload`.
    Unloaded(DecidingRule<'a>, &'a str),
    NotAnObject,
}

impl Ruling<'_> {
    pub fn allows(self) -> bool {
        matches!(self, Self::Rule(deciding) if deciding.rule.allows)
    }

    /// The cause, where no decision could be made.
    pub fn failure(self) -> Option<Refusal> {
        (!matches!(self, Self::Rule(_))).then(|| Refusal::failure(self.to_string()))
    }

    /// A failure is a denial with status 500.
    pub fn decision(self) -> Decision {
        let Self::Rule(DecidingRule { rule, .. }) = self else {
            return Decision::deny_with_status(500);
        };
        match &rule.reason {
            Some(reason) if !reason.is_empty() => {
                Decision::from(rule.allows).with_message(reason.clone())
            }
            _ => rule.allows.into(),
        }
    }
}

impl fmt::Display for Ruling<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rule(deciding) => deciding.fmt(f),
            Self::Broken(error) => write!(f, "the ability was built with a mistake: {error}"),
            Self::Misfit(deciding, schema) => {
                write!(f, "rule {} does not fit this type", deciding.index)?;
                match deciding.rule.fit(schema, Coverage::Namesake) {
                    Fit::Misfit(cause) | Fit::Unjudged(cause) => write!(f, ": {cause}"),
                    Fit::Fits(_) => Ok(()),
                }
            }
            Self::Incomparable(deciding, field) => write!(
                f,
                "rule {} cannot be judged: the field {field:?} holds a value of another type than \
                 its bound, such as text for a number; store both alike",
                deciding.index
            ),
            Self::Unloaded(deciding, field) => write!(
                f,
                "rule {} needs the relation {field:?}, which is not loaded; load it before the check",
                deciding.index
            ),
            Self::NotAnObject => f.write_str("a `JsonSubject` must hold a JSON object"),
        }
    }
}
