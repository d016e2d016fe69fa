//! The rows that a relation leads to, as a subquery. It is never a join, so a row is listed once.

use super::fragment::Fragment;
use super::logic::Logic;
use crate::subject::Relation;

/// SQLite's parser, before 3.46, gives out not far beyond.
const MAX_DEPTH: usize = 5;

pub(super) struct Related {
    /// Its own at each depth, so that a table can appear twice on a path.
    pub alias: String,
    /// From `FROM` to the end of the `WHERE` that ties it to the outer row.
    rows: Fragment,
}

impl Related {
    /// `outer` is the table or alias of the row that has the relation, and `depth` counts from 1.
    pub fn new(relation: &Relation, outer: &Fragment, depth: usize) -> Result<Self, String> {
        if depth > MAX_DEPTH {
            return Err(format!("it goes through more than {MAX_DEPTH} relations"));
        }
        let (alias, middle) = (
            format!("nestguard_{depth}"),
            format!("nestguard_{depth}_link"),
        );
        let named = |table, alias: &str| {
            Fragment::table(table)
                .then(" AS ")
                .then(Fragment::name(alias))
        };
        let theirs = Fragment::name(&alias).dot(relation.their_key);
        let mut rows = Fragment::text(" FROM ").then(named(relation.table, &alias));
        let tied = match relation.through {
            None => theirs,
            Some(link) => {
                let column = |name| Fragment::name(&middle).dot(name);
                rows = rows.then(" JOIN ").then(named(link.table, &middle));
                rows = rows
                    .then(" ON ")
                    .then(column(link.their_key))
                    .then(" = ")
                    .then(theirs);
                column(link.own_key)
            }
        };
        let rows = rows
            .then(" WHERE ")
            .then(tied)
            .then(" = ")
            .then(outer.clone().dot(relation.own_key));
        Ok(Self { alias, rows })
    }

    pub fn any(self, condition: Logic) -> Logic {
        let rows = match condition {
            Logic::Never => return Logic::Never,
            Logic::Always => self.rows,
            Logic::When(condition) => self.rows.then(" AND ").then(condition),
        };
        Logic::When(Fragment::text("EXISTS (SELECT 1").then(rows).then(")"))
    }

    pub fn count(self) -> Fragment {
        Fragment::text("(SELECT COUNT(*)").then(self.rows).then(")")
    }
}
