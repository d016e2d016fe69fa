//! Holds each route against `deny_guests`, by asking the very code that a guest's request meets.

use std::cell::RefCell;
use std::sync::Arc;

use actix_web::dev::{ResourceMap, Url};

use super::listing::Mount;
use super::route::ANY;
use super::{AuditedRoute, Coverage};
use crate::Target;
use crate::http::check::Plan;
use crate::http::door::{Lookout, Pass, mounted};
use crate::http::middleware::Config;
use crate::http::pattern::are_alike;
use crate::listed::Listed;
use crate::route_table::Summary;

pub(super) struct DoorReview<'a> {
    map: &'a ResourceMap,
    /// The set-up around the whole app, if there is one and it denies guests.
    whole: Option<Arc<Config>>,
    /// Each such set-up that a probe has met, as around a scope.
    met: RefCell<Vec<Arc<Config>>>,
    lookout: Lookout,
}

impl<'a> DoorReview<'a> {
    pub fn new(map: &'a ResourceMap, whole: Option<Arc<Config>>) -> Self {
        let whole = whole.filter(|config| config.door.deny_guests);
        Self {
            map,
            met: RefCell::new(whole.iter().cloned().collect()),
            whole,
            lookout: Lookout::default(),
        }
    }

    pub fn declares(&self, method: &str, pattern: &str) -> bool {
        let config = self.whole.as_deref();
        config.is_some_and(|config| !declared_methods(config, method, pattern).is_empty())
    }

    /// Corrects a row whose probe went to `path`, and `arrived` at its route or was held back.
    pub fn judge(
        &self,
        row: &mut AuditedRoute,
        guards: Option<Arc<Config>>,
        mount: &Mount,
        path: &str,
        arrived: bool,
    ) {
        let Some(config) = guards.filter(|config| config.door.deny_guests) else {
            return;
        };
        if !self.met.borrow().iter().any(|it| Arc::ptr_eq(it, &config)) {
            self.met.borrow_mut().push(Arc::clone(&config));
        }
        let url = path.parse().map(Url::new).unwrap_or_default();
        if config.plain.is_public_path(url.path()) {
            return;
        }
        let declared = declared_methods(&config, &row.method, &row.path);
        let method = declared.first().copied().unwrap_or(&row.method);
        let pass = self
            .lookout
            .pass(&config.door, self.map, method, url.path());
        let is_public = Plan::of(row.target).public;

        let fault = match pass {
            Err(closed) if is_public || !declared.is_empty() => format!("no guest can reach it: {closed}"),
            Err(_) => match self.public_prefix_over(row, &config, mount, url.path()) {
                Some(prefix) => format!(
                    "its pattern also takes paths under `.public_path({prefix:?})`, where guests are \
                     let in; give it `#[guarded]`, or use `.open(..)` in place of that"
                ),
                None => return cover(row, &config, &[]),
            },
            Ok(_) if !arrived => "a guest is let in for it, but the probe ended elsewhere".to_owned(),
            Ok(_) if is_public && !row.is_public() => {
                "no guest can reach it, since a `Require` is around it; move it out, or remove `#[public]`".to_owned()
            }
            Ok(Pass::Marked(_)) if !is_public => {
                "it shadows a public route at this path; mount that first, or move one".to_owned()
            }
            // A public route's own guards have a backstop behind them.
            Ok(pass) if !mount.of_scopes.is_empty() || (pass == Pass::Declared && !mount.conditions.is_empty()) => format!(
                "actix's guards [{}] may send a guest on to a route that is not open; mount it outside them",
                Listed(if mount.of_scopes.is_empty() { &mount.conditions } else { &mount.of_scopes })
            ),
            Ok(Pass::Declared) if row.coverage == Coverage::Required || !(row.target.is_empty() || is_public) => {
                "`.open(..)` names it, but it refuses guests; make it `#[public]`, or remove the `.open(..)`".to_owned()
            }
            Ok(_) => return cover(row, &config, &declared),
        };
        (row.coverage, row.note) = (Coverage::Misrouted, Some(fault));
    }

    /// A public prefix that a plain route's parameters can stand for.
    fn public_prefix_over<'c>(
        &self,
        row: &AuditedRoute,
        config: &'c Config,
        mount: &Mount,
        path: &str,
    ) -> Option<&'c str> {
        let is_plain = matches!(row.coverage, Coverage::Plain | Coverage::Unclassified);
        let mut prefixes = config.plain.public_paths.iter().map(|it| it.0.as_str());
        prefixes.find(|prefix| {
            let rest = path.split('/').skip(prefix.split('/').count());
            let under = rest.fold((*prefix).to_owned(), |path, segment| path + "/" + segment);
            is_plain
                && self.map.has_resource(&under)
                && mount.resources.iter().any(|it| it.matcher().takes(&under))
        })
    }

    /// Finds the open routes that no probe reached, and clears the doubts that the door makes harmless.
    pub fn finish(&self, handlers: &[Target], rows: &mut Vec<AuditedRoute>) {
        for config in self.met.borrow().iter() {
            for open in &config.door.open {
                let why = "`.open(..)` names it, but no such route is mounted; give the full path, \
                           with each parameter's regular expression as the route has it";
                expect(rows, open.method.as_str(), &open.pattern, why);
            }
        }
        let Some(config) = &self.whole else {
            return;
        };
        let resources = mounted::resources(self.map);
        let marked = resources.iter().filter_map(mounted::Resource::marked);
        let mut open: Vec<_> = config
            .door
            .open
            .iter()
            .map(|it| it.pattern.as_str())
            .collect();
        for (pattern, method) in marked {
            // Introspection writes the empty pattern as `/`.
            let pattern = if pattern.is_empty() { "/" } else { pattern };
            expect(
                rows,
                method,
                pattern,
                "no guest can reach the public route here; mount it first",
            );
            open.push(pattern);
        }

        // A doubtful row could be a public handler that no guest reaches.
        let is_placed = |handler: &Target| rows.iter().any(|row| row.target == *handler);
        if !handlers
            .iter()
            .all(|it| !Plan::of(*it).public || is_placed(it))
        {
            return;
        }
        let is_closed = |row: &AuditedRoute| {
            !config.plain.is_public_path(&row.path)
                && !open.iter().any(|it| are_alike(it, &row.path))
        };
        for row in rows
            .iter_mut()
            .filter(|row| config.plain.globals.is_empty() && is_closed(row))
        {
            if matches!(row.coverage, Coverage::Plain | Coverage::Unclassified) {
                row.coverage = Coverage::SignedIn;
            }
        }
    }
}

fn declared_methods<'a>(config: &'a Config, method: &str, pattern: &str) -> Vec<&'a str> {
    let here = config
        .door
        .open
        .iter()
        .filter(|open| are_alike(&open.pattern, pattern));
    let methods = here.map(|open| open.method.as_str());
    methods
        .filter(|own| method == ANY || *own == method)
        .collect()
}

/// Gives a plain route its coverage, unless a global guard still has to catch it after the fact.
fn cover(row: &mut AuditedRoute, config: &Config, open_to: &[&str]) {
    let is_open = !open_to.is_empty();
    let is_plain =
        row.coverage == Coverage::Plain || (is_open && row.coverage == Coverage::Unclassified);
    if !is_plain {
        return;
    }
    let coverage = match (config.plain.globals.is_empty(), is_open) {
        (false, _) => Coverage::Plain,
        (true, true) => Coverage::Open,
        (true, false) => Coverage::SignedIn,
    };
    let summary = |open| Summary::of(Some(config), &row.path, open, &[], Target::EMPTY);
    let partly = is_open && row.method == ANY;
    let mut covered = AuditedRoute::new(
        &row.method,
        &row.path,
        coverage,
        Target::EMPTY,
        summary(is_open && !partly),
    );
    if partly {
        covered.open_summary = Some(summary(true));
        covered.note = Some(format!("open to guests for {} only", Listed(open_to)));
    }
    *row = covered;
}

/// Fails an open route that has no row, or only a doubtful one.
fn expect(rows: &mut Vec<AuditedRoute>, method: &str, pattern: &str, why: &str) {
    let is_here =
        |row: &AuditedRoute, method| row.method == method && are_alike(&row.path, pattern);
    let position = |method| rows.iter().position(|row| is_here(row, method));
    let found = position(method).or_else(|| position(ANY));
    match found.and_then(|index| rows.get_mut(index)) {
        Some(row) if row.coverage == Coverage::Unclassified => {
            let doubt = row.note.take().unwrap_or_default();
            row.note = Some(format!(
                "it is meant for guests, but {doubt}; mount it first"
            ));
            row.coverage = Coverage::Misrouted;
        }
        Some(_) => {}
        None => {
            let mut row = AuditedRoute::unclassified(method, pattern, why);
            row.coverage = Coverage::Misrouted;
            rows.push(row);
        }
    }
}
