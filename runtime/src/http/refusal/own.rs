//! The application's own errors, read from the responses that they make.

use std::error::Error;

use actix_web::body::to_bytes;
use actix_web::http::header::{self, HeaderMap, HeaderName};
use actix_web::{HttpResponse, ResponseError};
use futures_util::FutureExt;

use super::body::{json_of, status_of};
use crate::decision::{Refusal, Reply, take_over};

#[diagnostic::on_unimplemented(
    message = "`Respond` needs `{Self}` to be an `Error` and a `ResponseError`",
    note = "for a type that cannot be an `Error`, implement `From<{Self}> for Rejection` with `Rejection::respond`"
)]
pub trait OwnError: ResponseError + Error + 'static {}

#[diagnostic::do_not_recommend]
impl<E: ResponseError + Error + 'static> OwnError for E {}

/// For `#[derive(Respond)]`: the refusal that an error is, if it is an `E`.
#[doc(hidden)]
pub fn responding<E: OwnError>(error: &(dyn Error + 'static)) -> Option<Refusal> {
    let error = error.downcast_ref::<E>()?;
    Some(unchanged(error.error_response(), || take_over(error)))
}

/// The refusal whose response is this very one. `describe` gives the cause of a failure.
pub(super) fn unchanged(mut response: HttpResponse, describe: impl FnOnce() -> String) -> Refusal {
    // The error only wraps a refusal of ours, and passes its response on.
    let wrapped = response.extensions_mut().remove::<Refusal>();
    let (status, headers) = (response.status(), pairs(response.headers(), |_| true));
    let mistake =
        |what: &str, error| Refusal::failure(format!("the response of an error {what}: {error}"));
    if !(300..600).contains(&status.as_u16()) {
        return mistake(
            &format!("has the status {status}, which cannot refuse; use 300 to 599"),
            describe(),
        );
    }
    let Some(body) = body_of(response) else {
        return mistake(
            "has a body that is not ready at once; send it whole",
            describe(),
        );
    };
    let refusal = match wrapped.filter(|it| status_of(it) == status) {
        Some(ours) if *json_of(&ours) == body => {
            let headers = Reply {
                bad_token: None,
                headers,
                body: None,
            };
            return ours.with_reply(Some(headers.into()));
        }
        // A wrapped refusal has logged its own cause by now.
        None if status.is_server_error() => Refusal::new(Some(status.as_u16()), None)
            .caused_by(describe())
            .due(),
        _ => Refusal::new(Some(status.as_u16()), None),
    };
    let reply = Reply {
        bad_token: None,
        headers,
        body: Some(body),
    };
    refusal.with_reply(Some(reply.into()))
}

/// A 4xx in NestJS's shape, with the error's headers, and its text if its own response shows that.
pub(super) fn reworded(error: &actix_web::Error) -> Option<Refusal> {
    let status = error.as_response_error().status_code();
    if !status.is_client_error() {
        return None;
    }
    let (text, response) = (error.to_string(), error.error_response());
    let headers = pairs(response.headers(), |name| !describes_the_body(name));
    let body = body_of(response).unwrap_or_default();
    let body = String::from_utf8_lossy(&body);
    let quoted = serde_json::Value::from(text.as_str()).to_string();
    let message = (body.contains(&text) || body.contains(&quoted)).then(|| text.into());
    let reply = Reply {
        bad_token: None,
        headers,
        body: None,
    };
    Some(Refusal::new(Some(status.as_u16()), message).with_reply(Some(reply.into())))
}

pub(super) fn describes_the_body(name: &HeaderName) -> bool {
    [
        header::CONTENT_TYPE,
        header::CONTENT_LENGTH,
        header::CONTENT_ENCODING,
        header::TRANSFER_ENCODING,
    ]
    .contains(name)
}

fn pairs(headers: &HeaderMap, keeps: fn(&HeaderName) -> bool) -> Vec<(String, Vec<u8>)> {
    let kept = headers.iter().filter(|(name, _)| keeps(name));
    kept.map(|(name, value)| (name.to_string(), value.as_bytes().to_vec()))
        .collect()
}

fn body_of(response: HttpResponse) -> Option<Vec<u8>> {
    to_bytes(response.into_body())
        .now_or_never()?
        .ok()
        .map(Vec::from)
}
