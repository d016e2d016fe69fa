//! Finds the deciding rule. Every answer is a thin layer on that.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::action::Verb;
use super::error::RuleError;
use super::index::Index;
use super::rule::{Fit, Part, Rule};
use super::ruling::{DecidingRule, Ruling};
use super::target::Coverage;
use crate::containment::Surroundings;
use crate::decision::Listener;
use crate::subject::{Asked, Erased, Node, Record, Schema};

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
    pub(crate) fn decide_erased(
        &self,
        action: &str,
        subject: Erased<'_>,
        surroundings: Option<&Surroundings>,
    ) -> Option<Ruling<'_>> {
        let (verb, asked) = (Verb::new(action), subject.asked()?);
        match (asked.record, &self.error) {
            (None, None) if !asked.malformed => {
                self.decide_for_type(&verb, &asked, Part::Any, surroundings)
            }
            _ => self.decide(&verb, &asked, Part::Any),
        }
    }

    /// Where no rule has matched, a `cannot` that might have, had it been possible to judge it.
    pub(crate) fn unjudged_limit(&self, action: &str, subject: Erased<'_>) -> Option<Ruling<'_>> {
        let (verb, asked) = (Verb::new(action), subject.asked()?);
        let mut doubts = Doubts::default();
        self.find_covering(&verb, &asked, Part::Any, |deciding, coverage| {
            judge(deciding, coverage, asked.record?, asked.schema, &mut doubts)
        });
        doubts.forbidding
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
        let Some(record) = asked.record else {
            return self.decide_for_type(verb, asked, part, None);
        };
        let mut doubts = Doubts::default();
        let found = self.find_covering(verb, asked, part, |deciding, coverage| {
            let (rule, condition) = (deciding.rule, deciding.rule.condition());
            let matches = match asked.schema {
                _ if condition.is_true() => true,
                Some(schema) if rule.is_typed(coverage) && !schema.may_be_unloaded => {
                    condition.holds_for(record, false)
                }
                schema => return judge(deciding, coverage, record, schema, &mut doubts),
            };
            matches.then_some(Ruling::Rule(deciding))
        });
        // A rule that could not be judged matters if it would have given the other answer.
        match found {
            Some(ruling) if ruling.allows() => doubts.forbidding.or(found),
            Some(Ruling::Rule(_)) | None => doubts.allowing.or(found),
            failure => failure,
        }
    }

    /// Offers the rules that cover a question to `visit`, last first, until it returns something.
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

/// The last `can` and the last `cannot` that could not be judged, as failures.
#[derive(Default)]
struct Doubts<'a> {
    allowing: Option<Ruling<'a>>,
    forbidding: Option<Ruling<'a>>,
}

/// For a condition that may not be judged for this record.
fn judge<'a>(
    deciding: DecidingRule<'a>,
    coverage: Coverage,
    record: &dyn Record,
    schema: Option<&'static Schema>,
    doubts: &mut Doubts<'a>,
) -> Option<Ruling<'a>> {
    let rule = deciding.rule;
    let condition = match schema.map(|schema| (schema, rule.fit(schema, coverage))) {
        None => Cow::Borrowed(rule.condition()),
        Some((_, Fit::Fits(condition))) => condition,
        Some((schema, Fit::Misfit(_))) => return Some(Ruling::Misfit(deciding, schema)),
        // A `can` may well be meant for other types, so it is no mistake that it allows nothing here.
        Some((schema, Fit::Unjudged(_))) => {
            let misfit = (!rule.allows).then_some(Ruling::Misfit(deciding, schema));
            doubts.forbidding = doubts.forbidding.or(misfit);
            return None;
        }
    };
    if condition.holds_for(record, false) {
        return Some(Ruling::Rule(deciding));
    }
    let may_doubt = rule.may_have_a_bound() || schema.is_some_and(|it| it.may_be_unloaded);
    if may_doubt && condition.holds_for(record, true) {
        let (written, root) = (rule.condition(), Node::Record(record));
        let doubt = if rule.allows {
            &mut doubts.allowing
        } else {
            &mut doubts.forbidding
        };
        doubt.get_or_insert_with(|| match written.unloaded_field(&root) {
            Some(field) => Ruling::Unloaded(deciding, field),
            None => {
                Ruling::Incomparable(deciding, written.doubted_field(&root).unwrap_or_default())
            }
        });
    }
    None
}

impl fmt::Debug for Ability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ability")
            .field("rules", &self.rules)
            .field("error", &self.error)
            .finish_non_exhaustive()
    }
}
