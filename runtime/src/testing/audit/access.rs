//! Who can reach what.

use std::fmt;

use serde::{Serialize, Serializer};

use super::table::write_columns;

/// What a route's checks make of one user. It prints and serializes as the table shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// The handler would run, if its records exist.
    Allowed,
    /// With this status: most often 401 or 403, and 500 for a mistake.
    Refused(u16),
    /// The record or the tenant in the path decides.
    DependsOnRecord,
    /// The [`Audit`](super::Audit) could not classify the route.
    Unknown,
}

/// Every route of an app by named users, from [`Audit::access`](super::Audit::access).
///
/// It prints as a table and serializes as an object, and both are stable enough for a snapshot.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct AccessTable {
    pub(super) users: Vec<String>,
    pub(super) routes: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(super) struct Row {
    pub method: String,
    pub path: String,
    /// In the order of the users.
    pub access: Vec<Access>,
}

impl AccessTable {
    /// One cell, such as that of `"DELETE"`, `"/cats/{id}"` and `"editor"`.
    #[must_use]
    pub fn get(&self, method: &str, path: &str, user: &str) -> Option<Access> {
        let row = self
            .routes
            .iter()
            .find(|it| it.method == method && it.path == path)?;
        row.access
            .get(self.users.iter().position(|it| it == user)?)
            .copied()
    }
}

impl fmt::Display for AccessTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = vec![[&["METHOD".to_owned(), "PATH".to_owned()], &*self.users].concat()];
        for Row {
            method,
            path,
            access,
        } in &self.routes
        {
            let cells = access.iter().map(Access::to_string);
            rows.push(
                [method.clone(), path.clone()]
                    .into_iter()
                    .chain(cells)
                    .collect(),
            );
        }
        write_columns(&rows, f)
    }
}

impl fmt::Display for Access {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Allowed => f.pad("allowed"),
            Self::Refused(status) => status.fmt(f),
            Self::DependsOnRecord => f.pad("depends on the record"),
            Self::Unknown => f.pad("unknown"),
        }
    }
}

impl Serialize for Access {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
