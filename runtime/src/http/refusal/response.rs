//! The one place where a refusal becomes HTTP.

use actix_web::body::BoxBody;
use actix_web::http::StatusCode;
use actix_web::http::header::{CONTENT_TYPE, HeaderValue};
use actix_web::{HttpResponse, ResponseError};

use super::body::{denial_status, json_of};
use super::rejection::{Rejection, with_sources};
use crate::decision::Refusal;

impl ResponseError for Refusal {
    fn status_code(&self) -> StatusCode {
        denial_status(self).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }

    fn error_response(&self) -> HttpResponse {
        if self.is_failure() {
            log_failure(&with_sources(self));
        } else if let (None, Some(code)) = (denial_status(self), self.status()) {
            log_failure(&format!(
                "a refusal has the status {code}; use one from 400 to 599"
            ));
        }
        let body = BoxBody::new(json_of(self));
        let mut response = HttpResponse::with_body(self.status_code(), body);
        let json = HeaderValue::from_static("application/json; charset=utf-8");
        response.headers_mut().insert(CONTENT_TYPE, json);
        // The middleware finds it here, also behind an application's own error type.
        response.extensions_mut().insert(Rejection(self.clone()));
        response
    }
}

impl ResponseError for Rejection {
    fn status_code(&self) -> StatusCode {
        self.0.status_code()
    }

    fn error_response(&self) -> HttpResponse {
        self.0.error_response()
    }
}

pub(crate) fn log_failure(cause: &str) {
    // The cause goes in as a field, which subscribers escape.
    tracing::error!(target: "nestguard", cause, "request failed");
}
