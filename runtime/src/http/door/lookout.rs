//! Whether a guest's request is going to an open route, told from its method and path alone.

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
use std::rc::Rc;

use actix_web::dev::ResourceMap;
use foldhash::HashMap;
use regex_lite::Regex;

use super::Door;
use super::mounted::{self, Matcher, Resource};
use super::rivals::Rivals;
use crate::http::extract::marker;
use crate::http::pattern::{Piece, SEGMENT, are_alike, other_spellings, pieces};

/// What one worker has learnt of its app's routes.
#[derive(Default)]
pub(crate) struct Lookout {
    resources: OnceCell<Vec<Resource>>,
    markers: OnceCell<Vec<(Resource, Matcher)>>,
    /// By method and pattern. Only open routes enter, so no client can make it grow.
    known: RefCell<HashMap<String, Rc<Surroundings>>>,
}

struct Surroundings {
    rivals: Rivals,
    /// A request has found its marker.
    is_public: Cell<bool>,
    /// The pattern ends in a parameter that can end in a slash.
    takes_slashes: bool,
}

/// Why a guest may go on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pass {
    /// `.open(..)` names the route.
    Declared,
    /// This many `#[public]` routes have its method and pattern.
    Marked(usize),
}

/// Why not.
pub(crate) enum Closed {
    NotOpen,
    Behind { rival: String, open: String },
    Twin,
    Spelling { rival: String },
}

impl Lookout {
    /// `path` is decoded, as the router reads it.
    pub fn pass(
        &self,
        door: &Door,
        map: &ResourceMap,
        method: &str,
        path: &str,
    ) -> Result<Pass, Closed> {
        let (pass, surroundings) = self.pass_as_spelt(door, map, method, path)?;
        // The client picks the slashes in such a path, and a `NormalizePath` further in changes them.
        if surroundings.takes_slashes || path.contains("//") {
            for spelling in other_spellings(path).filter(|it| !it.is_empty()) {
                if let Some(rival) = map.match_pattern(&spelling)
                    && self.pass_as_spelt(door, map, method, &spelling).is_err()
                {
                    return Err(Closed::Spelling { rival });
                }
            }
        }
        Ok(pass)
    }

    fn pass_as_spelt(
        &self,
        door: &Door,
        map: &ResourceMap,
        method: &str,
        path: &str,
    ) -> Result<(Pass, Rc<Surroundings>), Closed> {
        let first = map.match_pattern(path).ok_or(Closed::NotOpen)?;
        let named = door.open_to(method).find(|open| open.takes(path));
        let declared = named.is_some() && door.declares(method, &first);
        if !declared && !self.is_known_public(map, method, path, &first) {
            let found = map.match_pattern(&marker::suffixed(path, method));
            let marked = match found.as_deref().map(marker::read) {
                Some(Some((pattern, _))) => Some(pattern),
                Some(None) => self.marked_behind_a_tail(map, method, path, &first),
                None => None,
            };
            if !marked.is_some_and(|marked| are_alike(marked, &first)) {
                let open = marked.or(named.map(|open| open.pattern.as_str()));
                return Err(open.map_or(Closed::NotOpen, |open| Closed::Behind {
                    rival: first,
                    open: open.to_owned(),
                }));
            }
        }

        let surroundings = self.surroundings(map, method, &first, declared);
        surroundings.is_public.set(!declared);
        let rivals = &surroundings.rivals;
        if let Some(rival) = rivals.taking(path) {
            let rival = rival.to_owned();
            return Err(Closed::Behind { rival, open: first });
        }
        if rivals.has_twin {
            return Err(Closed::Twin);
        }
        let pass = if declared {
            Pass::Declared
        } else {
            Pass::Marked(rivals.markers.max(1))
        };
        Ok((pass, surroundings))
    }

    /// Saves a second search of all routes: where one marker alone takes the path, it is the one that
    /// an earlier request found for this pattern.
    fn is_known_public(&self, map: &ResourceMap, method: &str, path: &str, first: &str) -> bool {
        let known = self.known.borrow();
        let asked = marker::suffixed(path, method);
        known
            .get(&marker::suffixed(first, method))
            .is_some_and(|it| it.is_public.get())
            && self
                .markers(map)
                .iter()
                .filter(|(_, it)| it.takes(&asked))
                .count()
                == 1
    }

    fn markers(&self, map: &ResourceMap) -> &[(Resource, Matcher)] {
        self.markers.get_or_init(|| {
            let markers = self
                .resources(map)
                .iter()
                .filter(|it| it.marked().is_some());
            markers.map(|it| (it.clone(), it.matcher())).collect()
        })
    }

    /// An earlier route with a tail takes the look-up of a marker, suffix and all.
    fn marked_behind_a_tail(
        &self,
        map: &ResourceMap,
        method: &str,
        path: &str,
        first: &str,
    ) -> Option<&str> {
        let all = self.resources(map);
        let markers = self.markers(map);
        let asked = marker::suffixed(path, method);
        let (marker, _) = markers.iter().find(|(_, matcher)| matcher.takes(&asked))?;
        // The router never leaves the scope of the first route for another.
        let first = all.iter().find(|it| it.is_at(first))?;
        let found = marker
            .marked()
            .filter(|_| marker.scopes.starts_with(&first.scopes));
        found.map(|(pattern, _)| pattern)
    }

    /// Whether a request that the router has brought to this pattern and name is at a public route.
    pub(super) fn is_public(
        &self,
        map: &ResourceMap,
        method: &str,
        pattern: &str,
        name: &str,
    ) -> bool {
        let all = self.resources(map).iter();
        let mut markers = all.clone().filter(|it| it.marks(method, pattern));
        let namesakes = all.filter(|it| it.name.as_deref() == Some(name) && it.is_at(pattern));
        markers.any(|it| it.name.as_deref().and_then(marker::owner) == Some(name))
            && namesakes.count() == 1
    }

    fn resources(&self, map: &ResourceMap) -> &[Resource] {
        self.resources.get_or_init(|| mounted::resources(map))
    }

    fn surroundings(
        &self,
        map: &ResourceMap,
        method: &str,
        pattern: &str,
        declared: bool,
    ) -> Rc<Surroundings> {
        let mut known = self.known.borrow_mut();
        let entry = known.entry(marker::suffixed(pattern, method));
        Rc::clone(entry.or_insert_with(|| {
            Rc::new(Surroundings {
                rivals: Rivals::of(self.resources(map), method, pattern, declared),
                is_public: Cell::new(false),
                takes_slashes: takes_slashes(pattern),
            })
        }))
    }
}

fn takes_slashes(pattern: &str) -> bool {
    match pieces(pattern).as_slice() {
        [.., Piece::Parameter(regex), Piece::Text("")] if *regex != SEGMENT => {
            let whole = Regex::new(&format!("^(?:{regex})$"));
            whole.map_or(true, |it| {
                ["/", "a/", "1/"].iter().any(|end| it.is_match(end))
            })
        }
        _ => false,
    }
}

impl fmt::Display for Closed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotOpen => f.write_str(
                "the route is not open; if it should be, mount a `#[public]` handler with \
                 `nestguard::routes`, or name the route in `.open(method, path)`",
            ),
            Self::Behind { rival, open } => write!(
                f,
                "`{rival}` comes before the open `{open}` at this path; if the request is meant \
                 for the open route, mount it first, with the other methods of its pattern"
            ),
            Self::Twin => f.write_str(
                "a later scope has a route at this path that may not be meant for guests, and only actix's \
                 guards tell them apart; give one of them another path",
            ),
            Self::Spelling { rival } => write!(
                f,
                "with other slashes this path leads to `{rival}`, which is not open; open that \
                 too, or give it another path"
            ),
        }
    }
}
