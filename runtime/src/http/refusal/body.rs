//! NestJS's JSON for a refusal.

use std::sync::LazyLock;

use actix_web::http::StatusCode;
use actix_web::web::Bytes;
use serde::Serialize;

use crate::decision::Refusal;

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Body<'a> {
    status_code: u16,
    pub message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'static str>,
}

impl<'a> Body<'a> {
    pub fn of(refusal: &'a Refusal) -> Self {
        let Some(status) = asked_status(refusal).filter(|_| refusal.cause().is_none()) else {
            let (status_code, message) = if refusal.is_outage() {
                (503, "Service Unavailable")
            } else {
                (500, "Internal server error")
            };
            return Self {
                status_code,
                message,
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

pub(super) fn json_of(refusal: &Refusal) -> Bytes {
    /// A rule's plain "no" is most refusals, so it is serialized once.
    static FORBIDDEN: LazyLock<Vec<u8>> =
        LazyLock::new(|| Body::of(&Refusal::new(None, None)).to_json());

    match (refusal.status(), refusal.message(), refusal.cause()) {
        (None, None, None) => Bytes::from_static(&FORBIDDEN),
        _ => Body::of(refusal).to_json().into(),
    }
}

/// `None` where the answer is a plain 500: for a failure, and for a status that would not read as
/// a refusal. The application's own error keeps its status even then, and may redirect.
pub(super) fn asked_status(refusal: &Refusal) -> Option<StatusCode> {
    let code = refusal.status().unwrap_or(403);
    let keeps =
        refusal.own_body().is_some() || (refusal.cause().is_none() && (400..600).contains(&code));
    StatusCode::from_u16(code).ok().filter(|_| keeps)
}

pub(super) fn status_of(refusal: &Refusal) -> StatusCode {
    if refusal.is_outage() {
        return StatusCode::SERVICE_UNAVAILABLE;
    }
    asked_status(refusal).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
}
