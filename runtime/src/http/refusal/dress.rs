//! What the application adds to nestguard's refusals.

use std::mem::swap;

use actix_web::dev::ServiceResponse;
use actix_web::http::StatusCode;
use actix_web::http::header::{HeaderValue, WWW_AUTHENTICATE};
use actix_web::{HttpRequest, HttpResponse};

use super::Rejection;
use super::own::describes_the_body;
use super::response::headers_of;
use crate::decision::Refusal;

type Hook = dyn Fn(&HttpRequest, &Rejection) -> Option<HttpResponse> + Send + Sync;

#[derive(Default)]
pub(crate) struct Dress {
    pub challenge: Option<HeaderValue>,
    pub on_refusal: Option<Box<Hook>>,
}

impl Dress {
    /// Leaves alone a response that is not one of our refusals.
    pub fn apply(&self, mut response: ServiceResponse) -> ServiceResponse {
        let refusal = response.response_mut().extensions_mut().remove::<Refusal>();
        let Some(rejection) = refusal.map(Rejection) else {
            return response;
        };
        let hook = self.on_refusal.as_ref();
        if let Some(replacement) = hook.and_then(|hook| hook(response.request(), &rejection)) {
            response = response.into_response(in_place_of(rejection, replacement));
        }
        if let Some(challenge) = &self.challenge
            && response.status() == StatusCode::UNAUTHORIZED
            && !response.headers().contains_key(WWW_AUTHENTICATE)
        {
            let headers = response.headers_mut();
            headers.insert(WWW_AUTHENTICATE, challenge.clone());
        }
        response
    }
}

/// The hook's response, with what the hook could not have kept: the refusal's own headers, and a
/// failure as the response's `error()`, which logging middleware shows.
fn in_place_of(rejection: Rejection, mut replacement: HttpResponse) -> HttpResponse {
    let is_lost = |name: &_| !describes_the_body(name) && !replacement.headers().contains_key(name);
    let lost: Vec<_> = headers_of(&rejection.0)
        .filter(|(name, _)| is_lost(name))
        .collect();
    for (name, value) in lost {
        replacement.headers_mut().append(name, value);
    }
    if !rejection.is_failure() {
        return replacement;
    }
    // actix sets a response's error only when it makes the response from it.
    let mut carrier = HttpResponse::from_error(rejection);
    swap(carrier.head_mut(), replacement.head_mut());
    swap(
        &mut *carrier.extensions_mut(),
        &mut *replacement.extensions_mut(),
    );
    carrier.set_body(replacement.into_body())
}
