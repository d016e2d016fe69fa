//! One rule's condition as SQL. Column names come from the derive, and never from the rule.

use std::cmp::Ordering;

use sea_query::{BinOper, Expr, ExprTrait};

use super::dialect::Dialect;
use super::domain::Domain;
use super::list;
use super::logic::Sql;
use crate::condition::{Order, Test, Tree};
use crate::subject::{Datum, Kind, Node, Record, Schema};

pub(super) struct Columns<'a> {
    schema: &'static Schema,
    table: Option<&'a str>,
    dialect: Dialect,
    parameters: usize,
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
        }
    }

    pub fn condition(&mut self, tree: &Tree) -> Result<Sql, String> {
        let mut each = |parts: &[Tree]| -> Result<_, String> {
            parts.iter().map(|part| self.condition(part)).collect()
        };
        match tree {
            Tree::All(parts) => each(parts).map(Sql::all),
            Tree::Any(parts) => each(parts).map(Sql::any),
            Tree::Not(inner) => self.condition(inner).map(Sql::negated),
            Tree::Test(path, test) => {
                let path = path.as_str();
                let first = path.split('.').next().unwrap_or(path);
                if self.schema.visible().all(|member| member.name != first) {
                    return Ok(tree.holds(&Node::Record(&Bare)).into());
                }
                (self.test(path, test)).map_err(|cause| format!("field {path:?}: {cause}"))
            }
        }
    }

    fn test(&mut self, path: &str, test: &Test) -> Result<Sql, String> {
        let member = self.schema.member(path);
        let member = member.ok_or("it is inside another field, and has no column")?;
        let column = self.column(member.column.ok_or("it is marked `no_column`")?);
        let (kind, nullable) = member.kind.unwrap_or(Kind::Unknown).required();
        if matches!(kind, Kind::List(_) | Kind::Record(_) | Kind::Unknown) {
            return Err(format!("it holds {kind}, which SQL cannot compare"));
        }
        let domain = Domain {
            kind,
            dialect: self.dialect,
        };

        let if_present = match test {
            Test::Eq(operand) => self.among(&column, domain, std::slice::from_ref(operand))?,
            Test::In(set) => self.among(&column, domain, set.values())?,
            Test::Order(order, bound) => self.ordered(&column, domain, *order, bound)?,
            Test::Exists(wanted) => (*wanted).into(),
            Test::Size(_) | Test::ContainsAll(_) | Test::Element(_) => Sql::Never,
            Test::Matches(_) => return Err("databases read patterns differently".to_owned()),
        };
        if !nullable {
            return Ok(if_present);
        }
        // The in-memory check itself says what NULL gives.
        let none = if member.omit_none {
            Node::Missing
        } else {
            Node::NULL
        };
        Ok(if test.holds_of(&none) {
            Sql::any(vec![Sql::When(column.is_null()), if_present])
        } else {
            Sql::all(vec![Sql::When(column.is_not_null()), if_present])
        })
    }

    fn column(&self, name: &'static str) -> Expr {
        match (self.table, self.dialect) {
            (Some(table), _) => Expr::col((table.to_owned(), name)),
            // SQLite takes a double-quoted name that is no column for a string, and says nothing.
            (None, Dialect::Sqlite) => Expr::cust(format!("`{}`", name.replace('`', "``"))),
            (None, _) => Expr::col(name),
        }
    }

    fn among(&mut self, column: &Expr, domain: Domain, set: &[Datum<'_>]) -> Result<Sql, String> {
        let mut values = Vec::new();
        for operand in set {
            if let Some((value, Ordering::Equal)) = domain.nearest(operand)? {
                values.push(value);
            }
        }
        if values.is_empty() {
            return Ok(Sql::Never);
        }
        let key = domain.key(column.clone());
        if let Some(subquery) = list::as_one_parameter(domain, &values) {
            self.count(1)?;
            return Ok(Sql::When(key.binary(BinOper::In, subquery)));
        }

        let one_of = |key: Expr, mut values: Vec<Expr>| match values.len() {
            1 => key.eq(values.remove(0)),
            _ => key.is_in(values),
        };
        self.count(values.len())?;
        let exact = one_of(
            key,
            values.iter().cloned().map(|v| domain.bind(v)).collect(),
        );
        if !domain.gains_from_plain_comparison(&values) {
            return Ok(Sql::When(exact));
        }
        self.count(values.len())?;
        let plain = one_of(
            column.clone(),
            values.into_iter().map(Expr::Value).collect(),
        );
        Ok(Sql::When(plain.and(exact)))
    }

    fn ordered(
        &mut self,
        column: &Expr,
        domain: Domain,
        order: Order,
        bound: &Datum<'_>,
    ) -> Result<Sql, String> {
        let Some((value, side)) = domain.nearest(bound)? else {
            // In memory a UUID is its text, which has an order against any string.
            if matches!((domain.kind, bound), (Kind::Uuid, Datum::Text(_))) {
                return Err(format!("it holds {}, which {bound} is not", domain.kind));
            }
            return Ok(Sql::Never);
        };
        self.count(1)?;
        let (key, value) = (domain.key(column.clone()), domain.bind(value));
        // No value lies between the bound and its neighbour, so only the neighbour's own side is in doubt.
        let compared = match (order.is_upper_bound(), order.accepts(side)) {
            (true, true) => key.lte(value),
            (true, false) => key.lt(value),
            (false, true) => key.gte(value),
            (false, false) => key.gt(value),
        };
        let float = matches!(domain.kind, Kind::Single | Kind::Double);
        if float && self.dialect == Dialect::Postgres && !order.is_upper_bound() {
            // PostgreSQL ranks NaN above every number.
            return Ok(Sql::When(
                compared.and(column.clone().ne(Expr::cust("'NaN'"))),
            ));
        }
        Ok(Sql::When(compared))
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
