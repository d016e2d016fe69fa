//! The last steps of every response: what it still owes, and the hook that replaces refusals.

use actix_web::dev::ServiceResponse;
use actix_web::http::{StatusCode, header};

use super::plain::{self, Owed};
use crate::http::Rejection;
use crate::http::config::Config;
use crate::http::state::RequestState;

/// Nearly every response: an enrolled handler's, with nothing to add.
#[inline]
pub(super) fn is_final<B>(response: &ServiceResponse<B>, state: &RequestState) -> bool {
    state.enrolled.get() && response.status().as_u16() < 400 && !state.has_fault()
}

pub(super) async fn finish(mut response: ServiceResponse, state: &RequestState) -> ServiceResponse {
    let owed = match plain::owed(&response, state) {
        Owed::Nothing => Ok(()),
        Owed::GlobalGuards => plain::cover(response.request(), state).await,
        Owed::Trimming => {
            plain::trim_to_preflight(&mut response);
            Ok(())
        }
        Owed::Withholding => Err(plain::withhold(response.request(), state)),
    };
    // A response that is already a failure has been logged, and needs no second one.
    let failed = response.status().is_server_error();
    let fault = state
        .take_fault()
        .or_else(|fault| if failed { Ok(()) } else { Err(fault) });
    let response = match owed.and(fault) {
        Ok(()) => response,
        Err(rejection) => response.error_response(rejection),
    };
    dress_refusal(response, &state.config)
}

fn dress_refusal(mut response: ServiceResponse, config: &Config) -> ServiceResponse {
    let rejection = response
        .response_mut()
        .extensions_mut()
        .remove::<Rejection>();
    let Some(rejection) = rejection else {
        return response;
    };
    let hook = config.on_refusal.as_ref();
    if let Some(replacement) = hook.and_then(|hook| hook(response.request(), &rejection)) {
        response = response.into_response(replacement);
    }
    if let Some(challenge) = &config.challenge
        && response.status() == StatusCode::UNAUTHORIZED
        && !response.headers().contains_key(header::WWW_AUTHENTICATE)
    {
        let headers = response.headers_mut();
        headers.insert(header::WWW_AUTHENTICATE, challenge.clone());
    }
    response
}
