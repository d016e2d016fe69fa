//! A guest's response on its way out. The door cannot see actix's guards or what middleware makes
//! of a path, so it checks where the request really ended.

use actix_web::dev::ServiceResponse;
use actix_web::http::StatusCode;

use super::Door;
use crate::decision::Decider;
use crate::http::Rejection;
use crate::http::extract::marker;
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
        if routed && pattern.is_some_and(|pattern| self.declares(method, &pattern)) {
            return Ok(());
        }

        let status = response.status();
        let unknown = matches!(
            status,
            StatusCode::NOT_FOUND | StatusCode::METHOD_NOT_ALLOWED
        );
        let at_the_public_route = || {
            let public = map.match_name(&marker::suffixed(path, method));
            public
                .and_then(marker::owner)
                .is_some_and(|it| request.match_name() == Some(it))
        };
        // Middleware on the way to the open route, such as a rate limit, may turn a guest back.
        if status.as_u16() >= 300 && !unknown && (!routed || at_the_public_route()) {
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
