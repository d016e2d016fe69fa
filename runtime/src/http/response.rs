//! The one place where a refusal becomes HTTP.

use std::sync::LazyLock;

use actix_web::body::BoxBody;
use actix_web::http::StatusCode;
use actix_web::http::header::{CONTENT_TYPE, HeaderValue};
use actix_web::web::Bytes;
use actix_web::{HttpResponse, ResponseError};
use serde::Serialize;

use super::Rejection;
use super::rejection::with_sources;
use crate::decision::Refusal;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Body<'a> {
    status_code: u16,
    pub message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'static str>,
}

impl<'a> Body<'a> {
    pub fn of(refusal: &'a Refusal) -> Self {
        let Some(status) = denial_status(refusal) else {
            return Self {
                status_code: 500,
                message: "Internal server error",
                error: None,
            };
        };
        let reason = status.canonical_reason().unwrap_or("Error");
        let (message, error) = match refusal.message() {
            Some(message) if refusal.is_bare() => (message, None),
            Some(message) if !message.is_empty() => (message, Some(reason)),
            None if refusal.status().is_none() => ("Forbidden resource", Some(reason)),
            _ => (reason, None),
        };
        Self {
            status_code: status.as_u16(),
            message,
            error,
        }
    }

    fn to_json(self) -> Vec<u8> {
        serde_json::to_vec(&self).unwrap_or_default()
    }
}

/// Nearly every refusal is one of two, so those are serialized once.
fn json_of(refusal: &Refusal) -> Bytes {
    static USUAL: LazyLock<[Rejection; 2]> =
        LazyLock::new(|| [Rejection::forbidden_resource(), Rejection::unauthorized()]);
    static READY: LazyLock<[(Body<'static>, Vec<u8>); 2]> = LazyLock::new(|| {
        let bodies = USUAL.each_ref().map(|usual| Body::of(&usual.0));
        bodies.map(|body| (body, body.to_json()))
    });

    let body = Body::of(refusal);
    match READY.iter().find(|(usual, _)| *usual == body) {
        Some((_, json)) => Bytes::from_static(json),
        None => body.to_json().into(),
    }
}

/// `None` for a failure, and for a status that would not read as a refusal.
fn denial_status(refusal: &Refusal) -> Option<StatusCode> {
    let code = refusal.status().unwrap_or(403);
    let denies = !refusal.is_failure() && (400..600).contains(&code);
    StatusCode::from_u16(code).ok().filter(|_| denies)
}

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

pub(super) fn log_failure(cause: &str) {
    // The cause goes in as a field, which subscribers escape.
    tracing::error!(target: "nestguard", cause, "request failed");
}
