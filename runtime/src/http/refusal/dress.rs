//! What the application adds to nestguard's refusals.

use actix_web::dev::ServiceResponse;
use actix_web::http::StatusCode;
use actix_web::http::header::{HeaderValue, WWW_AUTHENTICATE};
use actix_web::{HttpRequest, HttpResponse};

use super::Rejection;

type Hook = dyn Fn(&HttpRequest, &Rejection) -> Option<HttpResponse> + Send + Sync;

#[derive(Default)]
pub(crate) struct Dress {
    pub challenge: Option<HeaderValue>,
    pub on_refusal: Option<Box<Hook>>,
}

impl Dress {
    /// Leaves alone a response that is not one of our refusals.
    pub fn apply(&self, mut response: ServiceResponse) -> ServiceResponse {
        let rejection = response
            .response_mut()
            .extensions_mut()
            .remove::<Rejection>();
        let Some(rejection) = rejection else {
            return response;
        };
        let hook = self.on_refusal.as_ref();
        if let Some(replacement) = hook.and_then(|hook| hook(response.request(), &rejection)) {
            response = response.into_response(replacement);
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
