//! From ordered rules to one condition, in which the last matching rule still decides.

use std::cmp::Ordering;

use super::column::Columns;
use super::dialect::Dialect;
use super::fragment::Fragment;
use super::logic::Logic;
use super::text::Sql;
use crate::ability::{Ability, ActionName, DecidingRule, Fit, Part, RuleError, Verb};
use crate::condition::{Path, Test, Tree};
use crate::subject::{Asked, Datum, Schema, Subject, TypeOf};

/// Past this many turns between `can` and `cannot`, nested `AND` and `OR` give way to a flat `CASE`,
/// which no index helps but which no parser finds too deep.
const MAX_NESTED_TURNS: usize = 12;

/// The rows of `T`'s table on which the ability allows the action.
///
/// ```
/// use nestguard::sql::{Dialect, accessible_by};
/// use nestguard::{Ability, Action, Subject};
///
/// #[derive(Subject)]
/// struct Article { author_id: i64 }
///
/// let mut rules = Ability::builder();
/// rules.can(Action::Update, Article::TYPE).when(|a| a.author_id.eq(7));
/// let ability = rules.build();
///
/// let own = accessible_by(&ability, Action::Update, Article::TYPE).to_sql(Dialect::Postgres)?;
/// assert_eq!(own.text(), r#"("author_id" = $1::bigint)"#);
/// # Ok::<(), nestguard::ability::RuleError>(())
/// ```
#[allow(clippy::needless_pass_by_value, reason = "callers pass `Action::Read`")]
pub fn accessible_by<T: Subject>(
    ability: &Ability,
    action: impl ActionName,
    _subject: TypeOf<T>,
) -> Filter<'_> {
    Filter {
        ability,
        verb: Verb::owned(action.action_name()),
        schema: T::SCHEMA,
        table: None,
        otherwise: false,
        tenants: Vec::new(),
    }
}

/// The rows that an ability allows, before a database is chosen. Made by [`accessible_by`].
#[derive(Clone, Debug)]
#[must_use = "a filter does nothing until its condition is in a query"]
pub struct Filter<'a> {
    ability: &'a Ability,
    verb: Verb<'static>,
    schema: &'static Schema,
    table: Option<String>,
    /// The answer where no rule matches.
    pub(super) otherwise: bool,
    /// Fields with the tenant's id that each must hold. No row has `None`.
    pub(super) tenants: Vec<(&'static str, Option<Datum<'static>>)>,
}

impl Filter<'_> {
    /// Qualifies every column with this table or alias, for a query with joins.
    pub fn table(mut self, name: impl Into<String>) -> Self {
        self.table = Some(name.into());
        self
    }

    /// The condition as text and values, for any driver. With no rule it matches no row.
    ///
    /// A rule that SQL cannot express is an error that names it: one that reads a list or a nested
    /// struct that is no relation, or a field without a column, or that matches a string to a regular expression.
    pub fn to_sql(&self, dialect: Dialect) -> Result<Sql, RuleError> {
        Ok(Sql::new(self.fragment(dialect)?, dialect))
    }

    pub(super) fn fragment(&self, dialect: Dialect) -> Result<Fragment, RuleError> {
        if let Some(error) = self.ability.error() {
            return Err(error.clone());
        }
        let mut columns = Columns::new(self.schema, self.table.as_deref(), dialect);
        let mut all = Vec::new();
        for (field, id) in self.tenants.iter().cloned() {
            let held = id.map_or(Tree::FALSE, |id| {
                Tree::Test(Path::field(field), Test::Eq(id))
            });
            all.push(columns.condition(&held, true).map_err(RuleError::new)?);
        }
        all.push(self.turns(&mut columns)?.into_logic());
        all.extend(columns.into_recognised());
        Ok(Logic::all(all).into())
    }

    /// Whether the condition is held to another tenant. What one tenant's admin writes must not
    /// make another's list an error.
    fn is_foreign(&self, condition: &Tree) -> bool {
        match condition {
            Tree::All(parts) => parts.iter().any(|it| self.is_foreign(it)),
            Tree::Test(path, Test::Eq(theirs)) => self.tenants.iter().any(|(field, ours)| {
                let ordering = ours.as_ref().and_then(|it| it.compare(theirs));
                *field == path.as_str() && ordering.is_some_and(Ordering::is_ne)
            }),
            _ => false,
        }
    }

    fn turns(&self, columns: &mut Columns) -> Result<Turns, RuleError> {
        let mut runs = Vec::<(bool, Vec<Logic>)>::new();
        // A `cannot` that cannot be judged, which matters once an earlier rule allows anything.
        let mut doubt = None;
        let visit = |DecidingRule { index, rule }, coverage| {
            let error = |cause| RuleError::at(index, format!("cannot be an SQL filter: {cause}"));
            let logic = (rule.condition().check_depth()).and_then(|()| {
                match rule.fit(self.schema, coverage) {
                    Fit::Fits(condition) if self.is_foreign(&condition) => Ok(Logic::Never),
                    Fit::Fits(condition) => columns.condition(&condition, rule.allows),
                    Fit::Misfit(cause) => Err(cause.into_owned()),
                    Fit::Unjudged(cause) => {
                        doubt = doubt
                            .take()
                            .or_else(|| (!rule.allows).then(|| error(cause.into_owned())));
                        Ok(Logic::Never)
                    }
                }
            });
            match (logic, runs.last_mut()) {
                (Err(cause), _) => return Some(Err(error(cause))),
                (Ok(Logic::Never), _) => {}
                (Ok(_), _) if rule.allows && doubt.is_some() => return doubt.take().map(Err),
                (Ok(Logic::Always), _) => return Some(Ok(rule.allows)),
                (Ok(logic), Some((allows, run))) if *allows == rule.allows => run.push(logic),
                (Ok(logic), _) => runs.push((rule.allows, vec![logic])),
            }
            None
        };
        let asked = Asked::typed(self.schema);
        let otherwise = (self.ability).find_covering(&self.verb, &asked, Part::Any, visit);
        let otherwise = match (otherwise.transpose()?, doubt) {
            (Some(otherwise), _) => otherwise,
            (None, Some(doubt)) if self.otherwise => return Err(doubt),
            (None, _) => self.otherwise,
        };
        Ok(Turns { runs, otherwise })
    }
}

struct Turns {
    /// Neighbouring rules that give the same answer, last first.
    runs: Vec<(bool, Vec<Logic>)>,
    /// The answer where none matches.
    otherwise: bool,
}

impl Turns {
    fn into_logic(self) -> Logic {
        let turns = (self.runs.into_iter()).map(|(allows, run)| (allows, Logic::any(run)));
        if turns.len() <= MAX_NESTED_TURNS {
            let nest = |earlier, (allows, matches): (bool, Logic)| {
                if allows {
                    Logic::any(vec![matches, earlier])
                } else {
                    Logic::all(vec![matches.negated(), earlier])
                }
            };
            return turns.rev().fold(self.otherwise.into(), nest);
        }
        // `WHEN` skips a NULL, which a column that should have none can give. A `cannot` must not.
        let case = turns.fold(Fragment::text("CASE"), |case, (allows, matches)| {
            let answer = if allows {
                ") THEN 1"
            } else {
                ") IS NOT FALSE THEN 0"
            };
            case.then(" WHEN (").then(matches).then(answer)
        });
        Logic::When(case.then(if self.otherwise {
            " ELSE 1 END = 1"
        } else {
            " ELSE 0 END = 1"
        }))
    }
}
