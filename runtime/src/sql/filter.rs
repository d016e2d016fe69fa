//! From ordered rules to one condition, in which the last matching rule still decides.

use sea_query::{CaseStatement, Condition, Expr, ExprTrait};

use super::column::Columns;
use super::dialect::Dialect;
use super::logic::Sql;
use crate::ability::{Ability, ActionName, Coverage, DecidingRule, Part, RuleError, Verb};
use crate::subject::{Asked, Place, Schema, Subject, TypeOf};

/// Past this many turns between `can` and `cannot`, nested `AND` and `OR` give way to a flat `CASE`,
/// which no index helps but which no parser finds too deep.
const MAX_NESTED_TURNS: usize = 12;

/// The rows of `T`'s table on which the ability allows the action.
///
/// ```
/// use nestguard::sql::{Dialect, accessible_by};
/// use nestguard::{Ability, Action, Subject};
/// use sea_query::{Asterisk, Query};
///
/// #[derive(Subject)]
/// struct Article { author_id: i64 }
///
/// let mut rules = Ability::builder();
/// rules.can(Action::Update, Article::TYPE).when(|a| a.author_id.eq(7));
/// let ability = rules.build();
///
/// let own = accessible_by(&ability, Action::Update, Article::TYPE).to_condition(Dialect::Postgres)?;
/// let query = Query::select().column(Asterisk).from("articles").cond_where(own).to_owned();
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
}

impl Filter<'_> {
    /// Qualifies every column with this table or alias, for a query with joins.
    pub fn table(mut self, name: impl Into<String>) -> Self {
        self.table = Some(name.into());
        self
    }

    /// The condition, with every value bound as a parameter. With no rule it matches no row.
    ///
    /// A rule that SQL cannot express is an error that names it: one that reads a list, a nested
    /// struct or a field without a column, or that matches a regular expression.
    pub fn to_condition(&self, dialect: Dialect) -> Result<Condition, RuleError> {
        if let Some(error) = self.ability.error() {
            return Err(error.clone());
        }
        let mut columns = Columns::new(self.schema, self.table.as_deref(), dialect);
        // Neighbours that give the same answer, last first, and the answer where none matches.
        let mut turns = Vec::<(bool, Vec<Sql>)>::new();
        let visit = |DecidingRule { index, rule }, coverage| {
            let fits = match coverage {
                Coverage::Yes => Ok(()),
                Coverage::Namesake(schema) => rule.condition().fit(Place::Subject(schema)),
            };
            let sql = match fits.and_then(|()| columns.condition(rule.condition())) {
                Ok(Sql::Always) => return Some(Ok(rule.allows)),
                Ok(Sql::Never) => return None,
                Ok(sql) => sql,
                Err(cause) => {
                    let cause = format!("cannot be an SQL filter: {cause}");
                    return Some(Err(RuleError::at(index, cause)));
                }
            };
            match turns.last_mut() {
                Some((allows, run)) if *allows == rule.allows => run.push(sql),
                _ => turns.push((rule.allows, vec![sql])),
            }
            None
        };
        let asked = Asked::typed(self.schema);
        let otherwise = (self.ability).find_covering(&self.verb, &asked, Part::Any, visit);
        let otherwise = Sql::from(otherwise.transpose()?.unwrap_or(false));

        let turns = turns
            .into_iter()
            .map(|(allows, run)| (allows, Sql::any(run)));
        let sql = if turns.len() <= MAX_NESTED_TURNS {
            let nest = |earlier, (allows, matches): (bool, Sql)| {
                if allows {
                    Sql::any(vec![matches, earlier])
                } else {
                    Sql::all(vec![matches.negated(), earlier])
                }
            };
            turns.rev().fold(otherwise, nest).into()
        } else {
            let answer = |allows| Expr::Constant(i32::from(allows).into());
            let case = turns.fold(CaseStatement::new(), |case, (allows, matches)| {
                case.case(Expr::from(matches), answer(allows))
            });
            let case = case.finally(answer(matches!(otherwise, Sql::Always)));
            Expr::Case(Box::new(case)).eq(answer(true))
        };
        Ok(Condition::all().add::<Expr>(sql))
    }
}
