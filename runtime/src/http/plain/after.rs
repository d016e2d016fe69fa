//! What a plain route's response still owes on its way out.

use actix_web::HttpRequest;
use actix_web::body::{BodySize, MessageBody};
use actix_web::dev::ServiceResponse;
use actix_web::http::{Method, StatusCode, header};

use super::routes::{PlainRoutes, is_read};
use crate::decision::Decider;
use crate::http::Rejection;
use crate::http::request::{RequestState, Route, reached_a_resource};

impl PlainRoutes {
    /// An error is the answer in place of this response.
    pub async fn settle(
        &self,
        response: &mut ServiceResponse,
        state: &RequestState,
    ) -> Result<(), Rejection> {
        let request = response.request();
        if state.route() != Route::Unchecked || !self.are_guarded(request) {
            return Ok(());
        }
        let status = response.status();
        if status.is_client_error() || status.is_server_error() {
            // An unknown route keeps its answer. A plain handler's error could tell what exists.
            if status == StatusCode::METHOD_NOT_ALLOWED || !reached_a_resource(request) {
                return Ok(());
            }
        } else if is_granted_preflight(response) {
            trim_to_preflight(response);
            return Ok(());
        } else if !is_read(request) && request.method() != "QUERY" {
            return Err(self.withhold(request, state));
        }
        self.check(request, state).await?;
        state.set_route(Route::Covered);
        Ok(())
    }

    fn withhold(&self, request: &HttpRequest, state: &RequestState) -> Rejection {
        const WHY: &str = "this write ran without the global guards, so its response is withheld; \
            put `#[guarded]` or `#[public]` on the handler, or replace a global `AuthGuard` with \
            `.deny_guests()` and any other `.global(..)` with `.before_routing(..)`";
        let route = self.pipeline(request, state);
        route.report(false, None, Decider::Route, &WHY);
        Rejection::internal(format!("{route}: {WHY}")).by(Decider::Route)
    }
}

/// Browsers send no credentials with a preflight, and an empty answer to one gives nothing away.
fn is_granted_preflight(response: &ServiceResponse) -> bool {
    let request = response.request();
    request.method() == Method::OPTIONS
        && response.status().is_success()
        && (request.headers()).contains_key(header::ACCESS_CONTROL_REQUEST_METHOD)
        && (response.headers()).contains_key(header::ACCESS_CONTROL_ALLOW_ORIGIN)
        && matches!(
            response.response().body().size(),
            BodySize::None | BodySize::Sized(0)
        )
}

/// Anybody can pose as a preflight to a handler that takes any method.
fn trim_to_preflight(response: &mut ServiceResponse) {
    response.headers_mut().retain(|name, _| {
        name.as_str().starts_with("access-control-")
            || name == header::VARY
            || name == header::ALLOW
    });
}
