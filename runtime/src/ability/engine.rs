//! The one function that finds the deciding rule. Every answer is a thin layer on it.

use std::fmt;
use std::sync::Arc;

use super::action::Verb;
use super::error::RuleError;
use super::index::Index;
use super::rule::{Part, Rule};
use super::ruling::{DecidingRule, Ruling};
use super::target::Coverage;
use crate::decision::Listener;
use crate::subject::{Asked, Erased, Place};

/// What one user may do, as a list of rules. The last rule that matches decides, and no match
/// refuses, so the default ability refuses everything.
///
/// ```
/// use nestguard::{Ability, Action, All, Subject};
///
/// #[derive(Subject)]
/// struct Article { author_id: i64, is_published: bool }
///
/// let mut rules = Ability::builder();
/// rules.can(Action::Read, All);
/// rules.can(Action::Manage, Article::TYPE).when(|a| a.author_id.eq(7));
/// rules.cannot(Action::Delete, Article::TYPE)
///     .when(|a| a.is_published.eq(true))
///     .because("Published articles cannot be deleted");
/// let ability = rules.build();
///
/// let article = Article { author_id: 7, is_published: true };
/// assert!(ability.can(Action::Update, &article));
/// let refusal = ability.authorize(Action::Delete, &article).unwrap_err();
/// assert_eq!(refusal.message(), Some("Published articles cannot be deleted"));
/// ```
#[derive(Clone, Default)]
pub struct Ability {
    /// Empty after a mistake, so that nothing can be allowed by overlooking `error`.
    pub(super) rules: Vec<Rule>,
    index: Option<Box<Index>>,
    error: Option<Box<RuleError>>,
    pub(super) listener: Option<Arc<Listener<'static>>>,
}

impl Ability {
    #[inline]
    pub(super) fn new(rules: Vec<Rule>) -> Self {
        Self {
            index: Index::for_rules(&rules),
            rules,
            error: None,
            listener: None,
        }
    }

    #[cold]
    pub(super) fn broken(error: Box<RuleError>) -> Self {
        let cause = error.to_string();
        tracing::error!(target: "nestguard", cause, "an ability has a mistake, and refuses everything");
        Self {
            error: Some(error),
            ..Self::default()
        }
    }

    /// The first mistake that the compiler could not catch: a broken pattern, a NaN, an unknown name
    /// in a field list, or an alias that stands for itself.
    ///
    /// Such an ability refuses everything, and [`authorize`](Self::authorize) reports a failure.
    #[must_use]
    pub fn error(&self) -> Option<&RuleError> {
        self.error.as_deref()
    }

    pub(crate) fn set_listener(&mut self, listener: Arc<Listener<'static>>) {
        self.listener = Some(listener);
    }

    /// For the gate, which publishes its own decision. `None` when no rule matches.
    pub(crate) fn decide_erased(&self, action: &str, subject: Erased<'_>) -> Option<Ruling<'_>> {
        self.decide(&Verb::new(action), &subject.asked()?, Part::Any)
    }

    pub(super) fn decide(
        &self,
        verb: &Verb<'_>,
        asked: &Asked<'_>,
        part: Part<'_>,
    ) -> Option<Ruling<'_>> {
        if let Some(error) = &self.error {
            return Some(Ruling::Broken(error));
        }
        if asked.malformed {
            return Some(Ruling::NotAnObject);
        }
        self.find_covering(verb, asked, part, |deciding, coverage| {
            let rule = deciding.rule;
            let matches = match (asked.record, coverage) {
                _ if rule.condition().is_true() => true,
                // Some record may meet the condition, and some may escape it.
                (None, _) => rule.allows,
                (Some(_), Coverage::Namesake(schema))
                    if rule.condition().fit(Place::Subject(schema)).is_err() =>
                {
                    return Some(Ruling::Misfit(deciding, schema));
                }
                (Some(record), _) => rule.condition().holds_for(record),
            };
            matches.then_some(Ruling::Rule(deciding))
        })
    }

    /// Offers the rules that cover a question to `visit`, last first, until it returns something.
    #[inline]
    pub(crate) fn find_covering<'a, T>(
        &'a self,
        verb: &Verb<'_>,
        asked: &Asked<'_>,
        part: Part<'_>,
        mut visit: impl FnMut(DecidingRule<'a>, Coverage) -> Option<T>,
    ) -> Option<T> {
        let mut indexed = (self.index.as_ref()).map(|index| index.candidates(verb, asked.key()));
        let mut index = self.rules.len();
        loop {
            index = match &mut indexed {
                Some(candidates) => candidates.before(index)?,
                None => index.checked_sub(1)?,
            };
            let rule = self.rules.get(index)?;
            if let Some(coverage) = rule.covers(verb, asked, part)
                && let Some(found) = visit(DecidingRule { index, rule }, coverage)
            {
                return Some(found);
            }
        }
    }
}

impl fmt::Debug for Ability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ability")
            .field("rules", &self.rules)
            .field("error", &self.error)
            .finish_non_exhaustive()
    }
}
