//! A request's way through `Guards`, from top to bottom.

use actix_web::Error;
use actix_web::body::MessageBody;
use actix_web::dev::{Service, ServiceRequest, ServiceResponse};

use super::pool::Lease;
use crate::http::request::{RequestState, Route};

pub(super) type Outcome = Result<ServiceResponse, Error>;

/// The way of a write that seems to be going to a plain route.
pub(super) async fn check_first<S, B>(inner: &S, request: ServiceRequest, state: Lease) -> Outcome
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error>,
    B: MessageBody + 'static,
{
    let plain = &state.config().plain;
    let response = match plain.check_first(request.request(), &state).await {
        Ok(()) => inner.call(request).await?.map_into_boxed_body(),
        Err(rejection) => request.error_response(rejection),
    };
    Ok(finish(response, &state).await)
}

/// Nearly every response: an enrolled handler's, with nothing to add.
#[inline]
pub(super) fn is_final<B>(response: &ServiceResponse<B>, state: &RequestState) -> bool {
    state.route() == Route::Enrolled && response.status().as_u16() < 400 && !state.has_fault()
}

/// The last steps of any other: what it still owes, and the hook that replaces refusals.
pub(super) async fn finish(mut response: ServiceResponse, state: &Lease) -> ServiceResponse {
    let config = state.config();
    let owed = config.plain.settle(&mut response, state).await;
    // A response that is already a failure has been logged, and needs no second one.
    let failed = response.status().is_server_error();
    let fault = state
        .take_fault()
        .or_else(|fault| if failed { Ok(()) } else { Err(fault) });
    config.dress.apply(match owed.and(fault) {
        Ok(()) => response,
        Err(rejection) => response.error_response(rejection),
    })
}
