//! Turns what a probe saw into a row. In doubt, the row is unclassified.

use super::listing::Mount;
use super::prober::{Answer, Trip};
use super::route::ANY;
use super::{AuditedRoute, Coverage};
use crate::Target;
use crate::listed::Listed;
use crate::route_table::Summary;

/// What a route's name suggests.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Guess {
    Enrolled,
    /// It has an enrolled handler's name, but more routes have that name than handlers do.
    Namesake,
    /// Every enrolled handler has been found elsewhere.
    Plain,
    /// It has another name, which could be a custom one.
    Renamed,
    /// It has no name, like anything that is mounted with `.to(..)`.
    Unnamed,
}

const NOT_ENTERED: &str =
    "not entered, since a plain handler would run; if it is enrolled, add `.enter(..)`";

pub(super) fn row(mount: &Mount, method: &str, guess: Guess, trip: Trip) -> AuditedRoute {
    let Trip { seen, answer } = trip;
    let unclassified = |why: String| AuditedRoute::unclassified(method, &mount.path, why);
    let found = |coverage, handler| {
        let summary = Summary::of(
            seen.guards.as_deref(),
            &mount.path,
            false,
            &seen.requires,
            handler,
        );
        AuditedRoute::new(method, &mount.path, coverage, handler, summary)
    };

    let doubt = match (&seen.handler, answer) {
        (Some((_, Some(other))), _) if !mount.is_at(other) => {
            return unclassified(format!("`{other}` took the probe"));
        }
        (Some(_), _) if seen.guards.is_none() => {
            return unclassified("no `Guards` is around this enrolled handler".to_owned());
        }
        (Some((handler, _)), _) => return found(Coverage::Enrolled, *handler),
        // It is not known where such a probe ended, so neither is whose `Require` it met.
        _ if seen.held_back && mount.is_conditional() => {
            return unclassified(turned_away(mount));
        }
        _ if seen.held_back => (guess != Guess::Plain).then(|| NOT_ENTERED.to_owned()),
        (None, Err(why)) => return unclassified(why),
        (None, Ok(answer)) => match &answer.pattern {
            Some(pattern) if mount.is_at(pattern) => doubt_of(&answer, guess),
            Some(other) => return unclassified(format!("`{other}` took the probe")),
            None if !mount.is_conditional() => {
                let status = answer.status;
                return unclassified(format!(
                    "the probe got {status} before it reached the route"
                ));
            }
            None => return unclassified(turned_away(mount)),
        },
    };

    let public =
        (seen.guards.as_ref()).is_some_and(|guards| guards.plain.is_public_path(&mount.path));
    let coverage = match doubt {
        _ if !seen.requires.is_empty() && seen.guards.is_none() => {
            return unclassified("no `Guards` is around this `Require`".to_owned());
        }
        _ if !seen.requires.is_empty() => Coverage::Required,
        _ if public => Coverage::PublicPath,
        Some(why) => return unclassified(why),
        None => Coverage::Plain,
    };
    let mut row = found(coverage, Target::EMPTY);
    if doubt.is_some() {
        // An enrolled handler may add rules, so nothing else should build on these.
        row.summary = None;
    }
    row.note = doubt;
    row
}

/// Whether the answer may have come from middleware in front of an enrolled handler.
fn doubt_of(answer: &Answer, guess: Guess) -> Option<String> {
    let status = answer.status;
    let from_extractor = answer.failed && matches!(status.as_u16(), 400 | 404 | 411 | 415 | 500);
    let plain = status.is_success()
        || (from_extractor && !matches!(guess, Guess::Enrolled | Guess::Namesake));
    (!plain).then(|| format!("the probe got {status}, from middleware or from a plain handler"))
}

fn turned_away(mount: &Mount) -> String {
    let conditions = Listed(mount.inherited.iter().chain(&mount.conditions));
    format!("actix's guards [{conditions}] decide which requests get here; try `.header(..)`")
}

/// Adds a row for what else may be at this path: a second route with the same method, or one that
/// takes only some requests.
pub(super) fn add_hidden(mount: &Mount, rows: &mut Vec<AuditedRoute>) {
    let here: Vec<_> = rows.iter().filter(|row| row.path == mount.path).collect();
    let has_any = here.iter().any(|row| row.method == ANY);
    let surplus = mount.resources.len() > mount.method_guards.len() + usize::from(has_any);
    let all_failed = here.iter().all(|it| it.coverage == Coverage::Unclassified);
    // A route macro makes one route of each resource.
    let is_found = |name: Option<&str>| here.iter().any(|row| Some(row.target.name()) == name);
    let all_found = mount.is_from_macros()
        && (mount.resources.iter()).all(|resource| is_found(resource.name.as_deref()));
    let overlapping = mount.method_guards.iter().flatten().count() > mount.methods.len();
    let forked =
        !mount.conditions.is_empty() || (mount.is_conditional() && mount.resources.len() > 1);

    let why = if forked && !all_found && !all_failed {
        let conditions = Listed(mount.inherited.iter().chain(&mount.conditions));
        format!("actix's guards [{conditions}] may lead to another route at this path")
    } else if surplus || ((mount.shadowed || overlapping) && !all_found && !all_failed) {
        "another route at this path is shadowed, or no probe could reach it".to_owned()
    } else {
        return;
    };
    rows.push(AuditedRoute::unclassified(ANY, &mount.path, why));
}
