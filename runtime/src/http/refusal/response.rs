//! The one place where a refusal becomes HTTP.

use actix_web::body::BoxBody;
use actix_web::http::StatusCode;
use actix_web::http::header::{CONTENT_TYPE, HeaderName, HeaderValue};
use actix_web::{HttpResponse, ResponseError};

use super::Rejection;
use super::body::{asked_status, json_of, status_of};
use crate::decision::{Refusal, log_failure};

const JSON: HeaderValue = HeaderValue::from_static("application/json; charset=utf-8");

impl ResponseError for Refusal {
    fn status_code(&self) -> StatusCode {
        // An application's error that wraps this one may call nothing else.
        self.make_due();
        status_of(self)
    }

    fn error_response(&self) -> HttpResponse {
        self.log();
        if let (None, None, Some(code)) = (self.cause(), asked_status(self), self.status()) {
            log_failure(&format!(
                "a refusal has the status {code}; use one from 400 to 599"
            ));
        }
        let own = self.own_body();
        let body = own.map_or_else(
            || BoxBody::new(json_of(self)),
            |it| BoxBody::new(it.to_vec()),
        );
        let mut response = HttpResponse::with_body(status_of(self), body);
        for (name, value) in headers_of(self) {
            response.headers_mut().append(name, value);
        }
        if own.is_none() {
            if self.reply().is_none() || !response.headers().contains_key(CONTENT_TYPE) {
                response.headers_mut().insert(CONTENT_TYPE, JSON);
            }
            if !self.is_direct() {
                // The middleware finds it here, also behind an application's own error type.
                response.extensions_mut().insert(self.clone());
            }
        }
        response
    }
}

pub(super) fn headers_of(refusal: &Refusal) -> impl Iterator<Item = (HeaderName, HeaderValue)> {
    let pairs = refusal.reply().into_iter().flat_map(|reply| &reply.headers);
    // They were valid when they were stored.
    pairs.filter_map(|(name, value)| {
        Some((name.parse().ok()?, HeaderValue::from_bytes(value).ok()?))
    })
}

impl ResponseError for Rejection {
    fn status_code(&self) -> StatusCode {
        self.0.status_code()
    }

    fn error_response(&self) -> HttpResponse {
        self.0.error_response()
    }
}
