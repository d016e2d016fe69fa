//! An audit as text.

use std::fmt;

use super::{AuditedRoute, Coverage};

pub(super) struct Table<'a>(pub &'a [&'a AuditedRoute]);

const HEADINGS: [&str; 5] = ["METHOD", "PATH", "HANDLER", "LOCATION", "RULES"];

fn cells(route: &AuditedRoute) -> [String; 5] {
    let handler = route.handler().map(str::to_owned);
    let exempt = route.exempt.then(|| "exempt".to_owned());
    let public = route.is_public().then(|| "public".to_owned());
    let globals = route.global_guards().iter().map(|it| {
        if it.starts_with("guard:") {
            format!("global {it}")
        } else {
            it.clone()
        }
    });
    let rules: Vec<_> = (exempt.into_iter().chain(public).chain(globals))
        .chain(route.rules().iter().cloned())
        .chain(route.note().map(|note| format!("note: {note}")))
        .collect();
    [
        route.method().to_owned(),
        route.path().to_owned(),
        handler.unwrap_or_else(|| format!("({})", route.coverage())),
        route.location().unwrap_or("-").to_owned(),
        if rules.is_empty() {
            "none".to_owned()
        } else {
            rules.join("; ")
        },
    ]
}

impl fmt::Display for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = vec![HEADINGS.map(str::to_owned).to_vec()];
        rows.extend(self.0.iter().map(|route| cells(route).to_vec()));
        write_columns(&rows, f)
    }
}

pub(super) fn write_columns(rows: &[Vec<String>], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut widths = vec![0; rows.first().map_or(0, Vec::len)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.chars().count().max(*width);
        }
    }
    for (last, padded) in rows.iter().filter_map(|row| row.split_last()) {
        for (cell, width) in padded.iter().zip(&widths) {
            write!(f, "{cell:width$}  ")?;
        }
        writeln!(f, "{last}")?;
    }
    Ok(())
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Enrolled => "enrolled",
            Self::Required => "required",
            Self::PublicPath => "public path",
            Self::SignedIn => "signed in",
            Self::Open => "open",
            Self::Misrouted => "misrouted",
            Self::Plain => "plain",
            Self::Unclassified => "unclassified",
        })
    }
}
