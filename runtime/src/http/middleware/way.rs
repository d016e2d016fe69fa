//! A request's way through `Guards`, from top to bottom.

use actix_web::Error;
use actix_web::body::MessageBody;
use actix_web::dev::{Service, ServiceRequest, ServiceResponse};

use super::Config;
use super::pool::Lease;
use super::unshared::ensure_routable;
use crate::http::Rejection;
use crate::http::request::Route;

pub(super) type Outcome = Result<ServiceResponse, Error>;

/// Whether a caller who has just been authenticated owes nothing more before routing.
pub(super) fn past_the_door(
    request: &mut ServiceRequest,
    state: &Lease,
) -> Result<bool, Rejection> {
    let Config { door, plain, .. } = state.config();
    if !state.user_is(|_| true)
        || !door.guards.is_empty()
        || plain.is_write_to_check_first(request.request())
    {
        return Ok(false);
    }
    ensure_routable(request).map(|()| true)
}

pub(super) fn refuse(
    request: ServiceRequest,
    rejection: Rejection,
    state: &Lease,
) -> ServiceResponse {
    state
        .config()
        .dress
        .apply(request.error_response(rejection))
}

/// The way of any other request that is checked before routing.
pub(super) async fn checked_first<S, B>(
    inner: &S,
    mut request: ServiceRequest,
    state: Lease,
) -> Outcome
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error>,
    B: MessageBody + 'static,
{
    let config = state.config();
    let is_guest = match before_routing(&mut request, &state).await {
        Ok(is_guest) => is_guest,
        Err(rejection) => return Ok(refuse(request, rejection, &state)),
    };
    let response = inner.call(request).await?.map_into_boxed_body();
    state.warn_of_a_late_user(response.request());
    if is_final(&response, &state) {
        return Ok(response);
    }
    if is_guest
        && let Err(rejection) =
            config
                .door
                .see_out(&response, &state, &config.plain, state.lookout())
    {
        return Ok(config.dress.apply(response.error_response(rejection)));
    }
    Ok(finish(response, &state).await)
}

/// Tells whether it is a guest that the door has let in.
async fn before_routing(request: &mut ServiceRequest, state: &Lease) -> Result<bool, Rejection> {
    let Config { door, plain, .. } = state.config();
    let mut is_guest = false;
    if door.is_in_use() {
        is_guest = (door.admit(request.request(), state, plain, state.lookout())).await?;
    }
    // With no door, that is why the request came this way.
    if !door.is_in_use() || plain.is_write_to_check_first(request.request()) {
        plain.check_first(request.request(), state).await?;
    }
    ensure_routable(request)?;
    Ok(is_guest)
}

/// Nearly every response: an enrolled handler's, with nothing to add.
pub(super) fn is_final<B>(response: &ServiceResponse<B>, state: &Lease) -> bool {
    state.route() == Route::Enrolled
        && !state.config().dress.may_change(response.status())
        && !state.has_fault()
}

/// The last steps of any other: what it still owes, and the hook that replaces refusals.
pub(super) async fn finish(mut response: ServiceResponse, state: &Lease) -> ServiceResponse {
    let config = state.config();
    let owed = config.plain.settle(&mut response, state).await;
    // A response that is already a failure needs no second one.
    let failed = response.status().is_server_error();
    let fault = state
        .take_fault()
        .or_else(|fault| if failed { Ok(()) } else { Err(fault) });
    config.dress.apply(match owed.and(fault) {
        Ok(()) => response,
        Err(rejection) => response.error_response(rejection),
    })
}
