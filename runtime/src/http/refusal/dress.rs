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
    pub challenges: Vec<HeaderValue>,
    pub on_refusal: Option<Box<Hook>>,
}

impl Dress {
    pub fn may_change(&self, status: StatusCode) -> bool {
        status == StatusCode::UNAUTHORIZED || (status.as_u16() >= 400 && self.on_refusal.is_some())
    }

    /// Leaves alone a response that is not one of our refusals.
    pub fn apply(&self, mut response: ServiceResponse) -> ServiceResponse {
        let refusal = response.response_mut().extensions_mut().remove::<Refusal>();
        let direct = || {
            response
                .response()
                .error()?
                .as_error::<Rejection>()
                .filter(|it| it.0.is_direct())
                .map(|it| Rejection(it.0.clone().direct(false)))
        };
        let Some(rejection) = refusal.map(Rejection).or_else(direct) else {
            return response;
        };
        let bad_token = rejection.0.reply().and_then(|it| it.bad_token.clone());
        let hook = self.on_refusal.as_ref();
        if let Some(replacement) = hook.and_then(|hook| hook(response.request(), &rejection)) {
            response = response.into_response(in_place_of(rejection, replacement));
        }
        if response.status() == StatusCode::UNAUTHORIZED
            && !response.headers().contains_key(WWW_AUTHENTICATE)
        {
            for challenge in &self.challenges {
                let told = bad_token
                    .as_ref()
                    .and_then(|scheme| with_error(challenge, scheme));
                (response.headers_mut())
                    .append(WWW_AUTHENTICATE, told.unwrap_or_else(|| challenge.clone()));
            }
        }
        response
    }
}

/// RFC 6750, section 3. `None` if the challenge is for another scheme, or has its own error.
fn with_error(challenge: &HeaderValue, scheme: &str) -> Option<HeaderValue> {
    let text = challenge
        .to_str()
        .ok()
        .filter(|it| !it.contains("error="))?;
    let (own, parameters) = text.split_once(' ').unwrap_or((text, ""));
    let comma = if parameters.is_empty() { "" } else { ", " };
    let told = format!(r#"{own} error="invalid_token"{comma}{parameters}"#);
    told.parse()
        .ok()
        .filter(|_| own.eq_ignore_ascii_case(scheme))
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
