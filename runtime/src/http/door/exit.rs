//! A guest's response on its way out. The door cannot see actix's guards or what middleware makes
//! of a path, so it checks where the request really ended.

use actix_web::dev::ServiceResponse;
use actix_web::http::StatusCode;

use super::{Door, Lookout};
use crate::decision::Decider;
use crate::http::Rejection;
use crate::http::pattern::parameters;
use crate::http::plain::PlainRoutes;
use crate::http::request::{RequestState, Route, reached_a_resource};

const ASTRAY: &str = "a guest was let in for an open route, but the request ended elsewhere, so its \
    response is withheld; look for a route that shadows the open one, a host or header guard, or \
    middleware inside `Guards` that rewrites the path. The route audit names the route";

impl Door {
    /// An error is the answer in place of this response.
    pub fn see_out(
        &self,
        response: &ServiceResponse,
        state: &RequestState,
        plain: &PlainRoutes,
        lookout: &Lookout,
    ) -> Result<(), Rejection> {
        let request = response.request();
        let (method, path) = (request.method().as_str(), request.match_info().as_str());
        // An enrolled handler, and a `Require`, refuse guests themselves.
        if matches!(state.route(), Route::Enrolled | Route::Covered) || plain.is_public_path(path) {
            return Ok(());
        }
        let map = request.resource_map();
        let routed = reached_a_resource(request);
        let pattern = request.match_pattern().or_else(|| map.match_pattern(path));
        let is_open = |pattern: String| {
            // Then it was middleware around the public handler that answered, such as a cache.
            let is_public = |name| lookout.is_public(map, method, &pattern, name);
            self.declares(method, &pattern) || request.match_name().is_some_and(is_public)
        };
        // A scope whose prefix is the whole path also consumes it, but fills other parameters.
        let was_matched =
            |pattern: &String| request.match_info().segment_count() == parameters(pattern).len();
        if routed && pattern.filter(was_matched).is_some_and(is_open) {
            return Ok(());
        }

        let status = response.status();
        let unknown = matches!(
            status,
            StatusCode::NOT_FOUND | StatusCode::METHOD_NOT_ALLOWED
        );
        // Middleware on the way to the open route, such as a rate limit, may turn a guest back.
        if !routed && status.as_u16() >= 300 && !unknown {
            return Ok(());
        }
        let route = self.pipeline(request, state);
        route.report(false, None, Decider::Route, &ASTRAY);
        if unknown && (!routed || status == StatusCode::METHOD_NOT_ALLOWED) {
            return Err(state.refuse_guest());
        }
        Err(Rejection::internal(format!("{route}: {ASTRAY}")).by(Decider::Route))
    }
}
