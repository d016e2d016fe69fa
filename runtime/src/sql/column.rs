//! One rule's condition as SQL. Column names come from the derive, and never from the rule.

use std::collections::BTreeMap;

use super::dialect::Dialect;
use super::domain::Domain;
use super::fragment::Fragment;
use super::logic::Logic;
use crate::condition::{Test, Tree};
use crate::subject::{Kind, Node, Record, Schema};

pub(super) struct Columns<'a> {
    schema: &'static Schema,
    table: Option<&'a str>,
    dialect: Dialect,
    parameters: usize,
    /// For each field whose value a test has read: whether that is one that we know.
    recognised: BTreeMap<&'static str, Logic>,
}

/// A record without any of the fields that a rule for `all` may ask about.
struct Bare;

impl Record for Bare {
    fn field(&self, _: &str) -> Node<'_> {
        Node::Missing
    }

    fn names(&self) -> Vec<&str> {
        Vec::new()
    }
}

impl<'a> Columns<'a> {
    pub fn new(schema: &'static Schema, table: Option<&'a str>, dialect: Dialect) -> Self {
        Self {
            schema,
            table,
            dialect,
            parameters: 0,
            recognised: BTreeMap::new(),
        }
    }

    /// What a row must meet besides the rules, whose answer would otherwise mean nothing.
    pub fn into_recognised(self) -> impl Iterator<Item = Logic> {
        self.recognised.into_values()
    }

    pub fn condition(&mut self, tree: &Tree) -> Result<Logic, String> {
        let mut each = |parts: &[Tree]| -> Result<_, String> {
            parts.iter().map(|part| self.condition(part)).collect()
        };
        match tree {
            Tree::All(parts) => each(parts).map(Logic::all),
            Tree::Any(parts) => each(parts).map(Logic::any),
            Tree::Not(inner) => self.condition(inner).map(Logic::negated),
            Tree::Test(path, test) => {
                let path = path.as_str();
                let first = path.split('.').next().unwrap_or(path);
                if self.schema.visible().all(|member| member.name != first) {
                    return Ok(tree.holds(&Node::Record(&Bare), false).into());
                }
                (self.test(path, test)).map_err(|cause| format!("field {path:?}: {cause}"))
            }
        }
    }

    fn test(&mut self, path: &str, test: &Test) -> Result<Logic, String> {
        let member = self.schema.member(path);
        let member = member.ok_or("it is inside another field, and has no column")?;
        let column = Fragment::column(self.table, member.column.ok_or("it is marked `no_column`")?);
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
