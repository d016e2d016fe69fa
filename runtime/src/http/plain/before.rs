//! The guess, by a route's name, that lets the global guards run before a plain handler.

use actix_web::HttpRequest;

use super::routes::{PlainRoutes, is_read};
use crate::http::Rejection;
use crate::http::pattern::other_spellings;
use crate::http::request::{RequestState, Route};

impl PlainRoutes {
    pub fn is_write_to_check_first(&self, request: &HttpRequest) -> bool {
        self.are_guarded(request)
            && !is_read(request)
            && (route_name(request).or_else(|| name_once_normalized(request)))
                .is_some_and(|name| !self.is_enrolled(name))
    }

    pub async fn check_first(
        &self,
        request: &HttpRequest,
        state: &RequestState,
    ) -> Result<(), Rejection> {
        // A refusal is the guards' own answer, so it need not pass them again on its way out.
        state.set_route(Route::GuessedPlain);
        self.check(request, state).await.inspect_err(|_| {
            tracing::info!(
                target: "nestguard",
                route = route_name(request),
                "refused a write as a plain route, since no enrolled handler has its route's name; \
                 if it is a #[public] handler, use `.deny_guests()` in place of a global `AuthGuard`, \
                 since `.public_path(..)` would open every plain route at its path",
            );
        })
    }

    /// Whether a `Require` should run the global guards before its own rule.
    ///
    /// An enrolled handler runs them itself, with its metadata. For a read, a wrong guess is caught
    /// on the way out; a write cannot be taken back, so it is always checked.
    pub fn are_owed_at_require(&self, request: &HttpRequest, state: &RequestState) -> bool {
        let seems_enrolled = || route_name(request).is_some_and(|name| self.is_enrolled(name));
        state.route() == Route::Unchecked
            && self.are_guarded(request)
            && !(is_read(request) && seems_enrolled())
    }

    fn is_enrolled(&self, name: &str) -> bool {
        // actix names a route after its function as written, as in `r#move`.
        self.enrolled_names.contains(name.trim_start_matches("r#"))
    }
}

fn route_name(request: &HttpRequest) -> Option<&str> {
    request
        .resource_map()
        .match_name(request.match_info().as_str())
}

/// The route that a `NormalizePath` further in could send the request to. The client picks the
/// spelling, and must not pick with it whether a write is checked first.
fn name_once_normalized(request: &HttpRequest) -> Option<&str> {
    let mut others = other_spellings(request.match_info().as_str());
    others.find_map(|spelling| request.resource_map().match_name(&spelling))
}
