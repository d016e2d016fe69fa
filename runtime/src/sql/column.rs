//! One rule's condition as SQL. Column names come from the derive, and never from the rule.

use std::collections::BTreeMap;

use super::Value;
use super::dialect::Dialect;
use super::domain::Domain;
use super::fragment::Fragment;
use super::logic::Logic;
use super::relation::Related;
use super::reroot::{Bare, first_step, of_the_many, of_the_one, sole_relation};
use crate::condition::{Test, Tree};
use crate::subject::{Kind, Member, Node, Schema};

/// The columns of one table in the query.
pub(super) struct Columns {
    schema: &'static Schema,
    alias: Option<Fragment>,
    /// How many relations lead here.
    depth: usize,
    dialect: Dialect,
    parameters: usize,
    /// For each field whose value a test has read: whether that is one that we know.
    recognised: BTreeMap<&'static str, Logic>,
}

impl Columns {
    pub fn new(schema: &'static Schema, alias: Option<&str>, dialect: Dialect) -> Self {
        Self {
            schema,
            alias: alias.map(Fragment::name),
            depth: 0,
            dialect,
            parameters: 0,
            recognised: BTreeMap::new(),
        }
    }

    /// What a row must meet besides the rules, whose answer would otherwise mean nothing.
    pub fn into_recognised(self) -> impl Iterator<Item = Logic> {
        self.recognised.into_values()
    }

    /// `helps` is whether a match speaks for listing the row. What is in doubt goes against it.
    pub fn condition(&mut self, tree: &Tree, helps: bool) -> Result<Logic, String> {
        if let Some(member) = sole_relation(tree, self.schema) {
            return self
                .through_one(member, tree, helps)
                .map_err(|cause| at(member.name, &cause));
        }
        match tree {
            Tree::All(parts) => self.each(parts, Tree::and, helps).map(Logic::all),
            Tree::Any(parts) => self.each(parts, Tree::or, helps).map(Logic::any),
            Tree::Not(inner) => self.condition(inner, !helps).map(Logic::negated),
            Tree::Test(path, test) => {
                let (first, rest) = first_step(path);
                let Some(member) = self.schema.visible().find(|it| it.name == first) else {
                    return Ok(tree.holds(&Bare::EMPTY, false).into());
                };
                let logic = match rest {
                    _ if member.relation.is_some() => self.through_many(member, rest, test, helps),
                    Some(_) => Err(
                        "it is inside another field, and has no column; mark that field \
                                    as a relation"
                            .to_owned(),
                    ),
                    None => self.test(member, test),
                };
                logic.map_err(|cause| at(path.as_str(), &cause))
            }
        }
    }

    /// Parts about one related record share a subquery.
    fn each(
        &mut self,
        parts: &[Tree],
        join: fn(Tree, Tree) -> Tree,
        helps: bool,
    ) -> Result<Vec<Logic>, String> {
        let (mut all, mut shared) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for part in parts {
            match sole_relation(part, self.schema) {
                Some(member) => shared.entry(member.name).or_default().push(part.clone()),
                None => all.push(self.condition(part, helps)?),
            }
        }
        for tree in shared
            .into_values()
            .filter_map(|it| it.into_iter().reduce(join))
        {
            all.push(self.condition(&tree, helps)?);
        }
        Ok(all)
    }

    fn through_one(&mut self, member: &Member, tree: &Tree, helps: bool) -> Result<Logic, String> {
        let if_absent = match member.kind {
            // The in-memory check itself says what that gives.
            Some(Kind::Nullable(_)) => tree.holds_for(
                &Bare {
                    has_nulls: !member.omit_none,
                },
                false,
            ),
            _ => !helps,
        };
        if if_absent {
            self.any_related(member, &of_the_one(tree).negated(), !helps)
                .map(Logic::negated)
        } else {
            self.any_related(member, &of_the_one(tree), helps)
        }
    }

    fn through_many(
        &mut self,
        member: &Member,
        rest: Option<&str>,
        test: &Test,
        helps: bool,
    ) -> Result<Logic, String> {
        match (rest, test) {
            (Some(rest), _) => {
                let tree = of_the_many(member.name, self.related(member)?.0, rest, test)?;
                self.condition(&tree, helps)
            }
            (None, Test::Element(inner)) => self.any_related(member, inner, helps),
            (None, Test::Size(size)) => {
                self.count(1)?;
                let size = Value::Integer(i64::try_from(*size).unwrap_or(i64::MAX));
                Ok(Logic::When(
                    self.related(member)?.1.count().then(" = ").then(size),
                ))
            }
            // No record equals a value, so the others say the same of any list.
            (None, _) => Ok(test.holds_of(&Node::Gathered(Vec::new()), false).into()),
        }
    }

    fn any_related(&mut self, member: &Member, tree: &Tree, helps: bool) -> Result<Logic, String> {
        let (schema, related) = self.related(member)?;
        let mut inner = Self {
            depth: self.depth + 1,
            parameters: self.parameters,
            ..Self::new(schema, Some(&related.alias), self.dialect)
        };
        let matches = inner.condition(tree, helps)?;
        self.parameters = inner.parameters;
        let surely = |it| Logic::all([it].into_iter().chain(inner.into_recognised()).collect());
        Ok(related.any(if helps {
            surely(matches)
        } else {
            surely(matches.negated()).untrue()
        }))
    }

    fn related(&self, member: &Member) -> Result<(&'static Schema, Related), String> {
        let (
            Some(relation),
            Some(
                Kind::Record(schema)
                | Kind::Nullable(&Kind::Record(schema))
                | Kind::List(&Kind::Record(schema)),
            ),
        ) = (&member.relation, member.kind)
        else {
            return Err("it is no relation".to_owned());
        };
        let outer = self
            .alias
            .clone()
            .or_else(|| self.schema.table.map(Fragment::table));
        let outer = outer.ok_or_else(|| {
            format!(
                "a relation needs the table's name; give {} a `#[subject(table = \"..\")]`",
                self.schema.name
            )
        })?;
        Ok((schema(), Related::new(relation, &outer, self.depth + 1)?))
    }

    fn test(&mut self, member: &Member, test: &Test) -> Result<Logic, String> {
        let name = member.column.ok_or("it is marked `no_column`")?;
        let column = (self.alias.clone()).map_or_else(|| Fragment::name(name), |it| it.dot(name));
        let (kind, nullable) = member.kind.unwrap_or(Kind::Unknown).required();
        if matches!(kind, Kind::List(_) | Kind::Record(_) | Kind::Unknown) {
            return Err(format!("it holds {kind}, which SQL cannot compare"));
        }
        let domain = Domain {
            kind,
            dialect: self.dialect,
        };
        let is_null = || Logic::When(column.inside("{} IS NULL"));

        let if_present = domain.test(&column, test)?;
        if let Logic::When(sql) = &if_present {
            self.count(sql.values().count())?;
            self.recognised.entry(member.name).or_insert_with(|| {
                let known = domain.recognises(&column);
                if nullable {
                    Logic::any(vec![is_null(), known])
                } else {
                    known
                }
            });
        }
        if !nullable {
            return Ok(if_present);
        }
        // The in-memory check itself says what NULL gives.
        let none = if member.omit_none {
            Node::Missing
        } else {
            Node::NULL
        };
        Ok(if test.holds_of(&none, false) {
            Logic::any(vec![is_null(), if_present])
        } else {
            Logic::all(vec![
                Logic::When(column.inside("{} IS NOT NULL")),
                if_present,
            ])
        })
    }

    fn count(&mut self, parameters: usize) -> Result<(), String> {
        self.parameters += parameters;
        match self.dialect.max_parameters() {
            max if self.parameters > max => Err(format!(
                "the filter needs more than {max} parameters; list ids in one `is_in`"
            )),
            _ => Ok(()),
        }
    }
}

fn at(path: &str, cause: &str) -> String {
    format!("field {path:?}: {cause}")
}
