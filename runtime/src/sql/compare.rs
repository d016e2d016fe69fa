//! One test of one column that is not NULL.

use std::cmp::Ordering;

use super::dialect::Dialect;
use super::domain::{Domain, one_of};
use super::fragment::Fragment;
use super::logic::Logic;
use super::{Value, list};
use crate::condition::{Order, Test};
use crate::subject::{Datum, Kind, Node};

impl Domain {
    pub fn test(self, column: &Fragment, test: &Test) -> Result<Logic, String> {
        let passes = |value| test.holds_of(&Node::Datum(value), false);
        Ok(match (test, self.kind) {
            (Test::Exists(wanted), _) => (*wanted).into(),
            (Test::Size(_) | Test::ContainsAll(_) | Test::Element(_) | Test::InNoTenant, _) => {
                Logic::Never
            }
            // These have so few values that the in-memory check can be asked about each.
            (_, Kind::Enum(names, spellings)) => {
                let variants = names.iter().zip(spellings);
                let passing = variants.filter(|(name, _)| passes(Datum::Text((**name).into())));
                self.spelt_as(column, passing.map(|(_, spellings)| *spellings))
            }
            (_, Kind::Bool) => {
                let passing = [true, false]
                    .into_iter()
                    .filter(|it| passes(Datum::Bool(*it)));
                Logic::any(passing.map(|value| self.is(column, value)).collect())
            }
            (Test::Eq(operand), _) => self.equals_one(column, std::slice::from_ref(operand))?,
            (Test::In(set), _) => self.equals_one(column, set.values())?,
            (Test::Order(order, bound), _) => self.ordered(column, *order, bound)?,
            (Test::Matches(_), _) => return Err("databases read patterns differently".to_owned()),
        })
    }

    /// Drivers read any number but 0 as true.
    fn is(self, column: &Fragment, value: bool) -> Logic {
        Logic::When(column.inside(match (self.dialect, value) {
            (Dialect::Postgres, true) => "{} = TRUE",
            (_, true) => "{} <> FALSE",
            (_, false) => "{} = FALSE",
        }))
    }

    fn equals_one(self, column: &Fragment, set: &[Datum<'_>]) -> Result<Logic, String> {
        let mut values = Vec::new();
        for operand in set {
            if let Some((value, Ordering::Equal)) = self.nearest(operand)? {
                values.push(value);
            }
        }
        if values.is_empty() {
            return Ok(Logic::Never);
        }
        if matches!(self.kind, Kind::Single) {
            let sides = |value| {
                [Order::Gte, Order::Lte].map(|it| self.compared(column, it, Value::clone(value)))
            };
            return Ok(Logic::any(
                values
                    .iter()
                    .map(|it| Logic::all(sides(it).into()))
                    .collect(),
            ));
        }
        if let Some(subquery) = list::as_one_parameter(self, &values) {
            return Ok(Logic::When(self.key(column).then(" IN ").then(subquery)));
        }
        let plain = self.gains_from_plain_comparison(&values);
        let plain =
            plain.then(|| one_of(column.clone(), values.iter().cloned().map(Fragment::from)));
        let exact = self.among(column, values.into_iter());
        Ok(Logic::all(
            plain.into_iter().chain([exact]).map(Logic::When).collect(),
        ))
    }

    fn ordered(self, column: &Fragment, order: Order, bound: &Datum<'_>) -> Result<Logic, String> {
        let Some((value, side)) = self.nearest(bound)? else {
            return Err(format!("it holds {}, which {bound} is not", self.kind));
        };
        // No value lies between the bound and its neighbour, so only the neighbour's own side is in doubt.
        let order = order.including(order.accepts(side));
        let compared = self.compared(column, order, value);
        let float = matches!(self.kind, Kind::Single | Kind::Double);
        if float && self.dialect == Dialect::Postgres && !order.is_upper_bound() {
            // PostgreSQL ranks NaN above every number.
            return Ok(Logic::all(vec![
                compared,
                Logic::When(column.inside("{} <> 'NaN'")),
            ]));
        }
        Ok(compared)
    }

    fn compared(self, column: &Fragment, order: Order, value: Value) -> Logic {
        let (order, value) = match (self.kind, value) {
            (Kind::Single, Value::Float(single)) => {
                let (order, edge) = as_rounded(order, single);
                (order, Value::Float(edge))
            }
            (_, value) => (order, value),
        };
        let operator = match order {
            Order::Lt => " < ",
            Order::Lte => " <= ",
            Order::Gt => " > ",
            Order::Gte => " >= ",
        };
        Logic::When(self.key(column).then(operator).then(self.bind(value)))
    }
}

/// An `f32`'s column may hold a double, such as 0.1, which the driver rounds. So the comparison is
/// with the edge of the doubles that round to `single`.
#[expect(
    clippy::cast_possible_truncation,
    reason = "the casts round as a driver does"
)]
fn as_rounded(order: Order, single: f64) -> (Order, f64) {
    let (own, upwards) = (single as f32, matches!(order, Order::Lte | Order::Gt));
    let next = if upwards {
        own.next_up()
    } else {
        own.next_down()
    };
    let edge = single.midpoint(next.into());
    if !edge.is_finite() {
        return (order, single);
    }
    let rounded = (edge as f32).partial_cmp(&own);
    (
        order.including(rounded.is_some_and(|it| order.accepts(it))),
        edge,
    )
}
