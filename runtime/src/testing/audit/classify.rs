//! Finds out what is at each method and path, while running as little as it can.
//!
//! Only a request that reaches a handler proves it enrolled, and actix has no hook between its
//! router and a plain handler. So the routes that bear an enrolled handler's name go first. If
//! they account for every enrolled handler, the others are plain, and need only be routed.

use actix_http::Request;
use actix_web::Error;
use actix_web::dev::{ResourceDef, Service, ServiceResponse};

use super::door::DoorReview;
use super::hints::Hints;
use super::listing::{self, Mount};
use super::prober::{Answer, Prober, Trip, UNUSED_METHOD};
use super::route::{ANY, Way};
use super::verdict::{self, Guess};
use super::{AuditedRoute, Coverage, sample};
use crate::http::middleware::probe::{Depth, Routes};
use crate::{Reflector, Target};

pub(super) struct Classifier<'a, S> {
    hints: &'a Hints,
    prober: &'a Prober<'a, S>,
    routes: &'a Routes,
    mounts: Vec<Mount>,
    door: DoorReview<'a>,
}

impl<'a, S, B> Classifier<'a, S>
where
    S: Service<Request, Response = ServiceResponse<B>, Error = Error>,
{
    pub fn new(hints: &'a Hints, prober: &'a Prober<'a, S>, routes: &'a Routes) -> Self {
        Self {
            hints,
            prober,
            routes,
            mounts: listing::mounts(routes),
            door: DoorReview::new(&routes.map, prober.guards.clone()),
        }
    }

    pub async fn run(&self) -> Vec<AuditedRoute> {
        let everywhere: Vec<_> = Reflector::new().handlers().collect();
        let guards = self.prober.guards.as_ref();
        let ours = guards.map_or(&*everywhere, |guards| &guards.handlers);

        let (mut rows, mut rest) = (Vec::new(), Vec::new());
        for mount in &self.mounts {
            for method in &mount.methods {
                let name = mount.name_for(method);
                match self.guess_enrolled(name, &everywhere) {
                    Some(guess) => rows.push(self.classify(mount, method, guess).await),
                    None => rest.push((mount, method, name)),
                }
            }
        }
        let placed = |handler: &Target| rows.iter().any(|row| row.target == *handler);
        let all_placed = ours.iter().all(placed);
        for (mount, method, name) in rest {
            let guess = match name {
                _ if all_placed => Guess::Plain,
                Some(_) => Guess::Renamed,
                None => Guess::Unnamed,
            };
            rows.push(self.classify(mount, method, guess).await);
        }
        for mount in &self.mounts {
            rows.extend(self.catch_all(mount).await);
            verdict::add_hidden(mount, &mut rows);
        }
        self.door.finish(ours, &mut rows);
        rows
    }

    fn guess_enrolled(&self, name: Option<&str>, enrolled: &[Target]) -> Option<Guess> {
        let handlers = enrolled.iter().filter(|it| Some(it.name()) == name).count();
        let resources = self.mounts.iter().flat_map(|mount| &mount.resources);
        let routes = resources.filter(|it| it.name.as_deref() == name).count();
        let guess = if routes > handlers {
            Guess::Namesake
        } else {
            Guess::Enrolled
        };
        (handlers > 0).then_some(guess)
    }

    async fn classify(&self, mount: &Mount, method: &str, guess: Guess) -> AuditedRoute {
        let name = format!("{method} {}", mount.path);
        if self.hints.skipped.contains(&name) {
            return AuditedRoute::unclassified(method, &mount.path, "skipped");
        }
        let read = matches!(method, "GET" | "HEAD" | "OPTIONS");
        let depth = match guess {
            _ if self.hints.entered.contains(&name) => Depth::Handler,
            // Any guest can make it run, and only going all the way shows where a guest would end.
            _ if self.door.declares(method, &mount.path) => Depth::Handler,
            Guess::Plain => Depth::Router,
            Guess::Renamed if !read => Depth::Router,
            // Outside a `Require`, any guest can make such a handler run.
            Guess::Unnamed | Guess::Namesake if !read => Depth::Unprotected,
            _ => Depth::Handler,
        };
        let path = match self.path_to(mount, method) {
            Ok(path) => path,
            Err(why) => return AuditedRoute::unclassified(method, &mount.path, why),
        };
        let sent = if method == ANY { UNUSED_METHOD } else { method };
        let trip = self.prober.send(sent, &path, depth).await;
        let guards = trip.seen.guards.clone();
        let arrived = trip.seen.held_back || trip.is_at(|pattern| mount.is_at(pattern));
        let way = Way {
            path: path.clone(),
            requires: trip.seen.requires.clone(),
        };
        let mut row = verdict::row(mount, method, guess, trip);
        self.door.judge(&mut row, guards, mount, &path, arrived);
        row.way = Some(way);
        if depth == Depth::Router
            && row.coverage == Coverage::Plain
            && method != ANY
            && !self.may_reach_skipped(&path)
            && self.may_hide_require(&path).await
        {
            let why = "async middleware may hide a `Require` around it; `.enter(..)` finds out";
            return AuditedRoute::unclassified(method, &mount.path, why);
        }
        row
    }

    /// A request that is only routed stops at async middleware. One with a method that the route
    /// does not take can go on, but the `Require` that it meets may be another route's.
    async fn may_hide_require(&self, path: &str) -> bool {
        let trip = self.prober.send(UNUSED_METHOD, path, Depth::Unprotected);
        !trip.await.seen.requires.is_empty()
    }

    /// A route that takes any method leaves no trace in the listing if it shares its path.
    async fn catch_all(&self, mount: &Mount) -> Option<AuditedRoute> {
        if mount.is_from_macros() || mount.methods == [ANY] {
            return None;
        }
        let name = format!("{ANY} {}", mount.path);
        if self.hints.skipped.contains(&name) {
            return Some(AuditedRoute::unclassified(ANY, &mount.path, "skipped"));
        }
        let path = self.path_to(mount, UNUSED_METHOD).ok();
        let path = path.filter(|path| !self.may_reach_skipped(path))?;
        let entered = self.hints.entered.contains(&name);
        let depth = if entered {
            Depth::Handler
        } else {
            Depth::Unprotected
        };
        let trip = self.prober.send(UNUSED_METHOD, &path, depth).await;
        let way = Way {
            path,
            requires: trip.seen.requires.clone(),
        };
        let mut row =
            is_taken(mount, &trip).then(|| verdict::row(mount, ANY, Guess::Unnamed, trip))?;
        row.way = Some(way);
        Some(row)
    }

    /// A request with a method that its own route does not take goes on to later routes.
    fn may_reach_skipped(&self, path: &str) -> bool {
        let is_skipped = |mount: &&Mount| {
            self.hints
                .skipped
                .contains(&format!("{ANY} {}", mount.path))
        };
        let mut skipped = self.mounts.iter().filter(is_skipped);
        skipped.any(|mount| ResourceDef::new(&mount.path).is_match(path))
    }

    /// A path that the router should send here. One that another route would take is never sent.
    fn path_to(&self, mount: &Mount, method: &str) -> Result<String, String> {
        if let Some(example) = self.hints.examples.get(&mount.path) {
            return Ok(example.clone());
        }
        let mut why = "no request gets here; an earlier scope may take its prefix".to_owned();
        let mut second_best = None;
        for path in sample::paths(&mount.path) {
            let uri = path.parse().map(actix_web::dev::Url::new);
            let Some(first) = uri
                .ok()
                .and_then(|it| self.routes.map.match_pattern(it.path()))
            else {
                continue;
            };
            if mount.is_at(&first) {
                return Ok(path);
            }
            let rival = self.mounts.iter().find(|other| other.is_at(&first));
            if rival.is_some_and(|rival| !rival.takes(method)) {
                second_best.get_or_insert(path);
            }
            why = format!("`{first}` comes first and takes its requests");
        }
        second_best.ok_or_else(|| format!("{why}; if it can be reached, give `.example(..)`"))
    }
}

fn is_taken(mount: &Mount, trip: &Trip) -> bool {
    let is_answer = |it: &Answer| it.status != 405 && (it.failed || it.status != 404);
    (trip.seen.handler.is_some() || trip.answer.as_ref().is_ok_and(is_answer))
        && trip.is_at(|pattern| mount.is_at(pattern))
}
