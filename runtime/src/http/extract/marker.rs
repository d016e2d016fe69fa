//! How a `#[public]` route is recognised before routing.
//!
//! It mounts a marker in front of itself: a resource that takes no request, at its own path plus a
//! suffix that holds its method. Looking up "path + suffix" in actix's own map of routes then finds
//! only markers, through every scope, with no list of paths to keep in step.

use std::rc::Rc;

use actix_web::guard::{self, Guard, GuardContext};
use actix_web::{HttpRequest, HttpResponse, Resource};

use crate::http::Rejection;
use crate::http::request::{RequestState, Route};

const SUFFIX: &str = "// nestguard ";

/// What the names of our resources start with, so that none can be taken for a route's.
const NAME: &str = "nestguard: ";

pub(crate) fn suffixed(path: &str, method: &str) -> String {
    [path, SUFFIX, method].concat()
}

/// The pattern and the method that a marker's pattern stands for.
pub(crate) fn read(pattern: &str) -> Option<(&str, &str)> {
    pattern.rsplit_once(SUFFIX)
}

/// For one of our resources, the name of the route that it belongs to.
pub(crate) fn owner(name: &str) -> Option<&str> {
    name.strip_prefix(NAME)
}

pub(super) fn marker(path: &str, method: &str, name: &str) -> Resource {
    // `{tail}*` can only end a pattern, but means the same as this.
    let path = (path.strip_suffix("}*")).map_or_else(|| path.to_owned(), |it| format!("{it}:.*}}"));
    Resource::new(suffixed(&path, method))
        .name(&[NAME, name].concat())
        .guard(guard::fn_guard(|_| false))
}

/// Mounted behind a public route that has guards of actix's own. It takes a guest whom those have
/// turned away, and who would otherwise go on to some later route.
pub(super) fn backstop(path: &str, methods: &'static [&'static str], name: &str) -> Resource {
    let refuse = async |request: HttpRequest| {
        let state = RequestState::of(&request)?;
        state.set_route(Route::Covered);
        Err::<HttpResponse, Rejection>(state.refuse_guest())
    };
    Resource::new(path)
        .name(&[NAME, name].concat())
        .guard(Backstop(methods))
        .to(refuse)
}

pub(crate) struct Backstop(&'static [&'static str]);

impl Guard for Backstop {
    fn check(&self, ctx: &GuardContext<'_>) -> bool {
        let state = ctx.app_data::<Rc<RequestState>>();
        let state = state.filter(|_| self.0.contains(&ctx.head().method.as_str()));
        state.is_some_and(|it| it.chances.replace(it.chances.get().saturating_sub(1)) == 1)
    }
}
