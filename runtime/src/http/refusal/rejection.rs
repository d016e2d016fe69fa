use std::borrow::Cow;
use std::error::Error;
use std::fmt::{self, Write};

use actix_web::ResponseError;
use actix_web::http::StatusCode;

use super::body::Body;
use crate::decision::{self, BoxError, Refusal, Status};

/// The error of a guard, an authenticator, a loader or a handler. It becomes NestJS's JSON body.
///
/// `?` converts any error. A [`Refusal`] and a 4xx `actix_web::Error` keep their status and
/// message. Anything else is a 500, whose cause goes to the log and never to the client.
///
/// | Rejection | Body |
/// |---|---|
/// | `forbidden()` | `{"statusCode":403,"message":"Forbidden"}` |
/// | `forbidden().with_message("No")` | `{"statusCode":403,"message":"No","error":"Forbidden"}` |
/// | `http(418, "Tea")` | `{"statusCode":418,"message":"Tea"}` |
/// | `internal(error)` | `{"statusCode":500,"message":"Internal server error"}` |
///
/// ```
/// use nestguard::Rejection;
///
/// fn limit(count: &str) -> Result<(), Rejection> {
///     if count.parse::<u32>()? > 100 {
///         return Err(Rejection::new(429).with_message("Slow down"));
///     }
///     Ok(())
/// }
///
/// assert_eq!(limit("101").unwrap_err().status(), 429);
/// assert_eq!(limit("many").unwrap_err().status(), 500);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Rejection(pub(crate) Refusal);

impl Rejection {
    /// A status from 400 to 599. Any other is a mistake, and is answered with 500.
    pub fn new(status: impl Status) -> Self {
        Self(Refusal::new(Some(status.code()), None))
    }

    /// 401: the credentials are missing or bad. On a `#[public]` route, this makes a guest.
    pub fn unauthorized() -> Self {
        Self::new(401)
    }

    /// 403.
    pub fn forbidden() -> Self {
        Self::new(403)
    }

    /// 404, the same as for a missing or hidden [`Model`](crate::Model).
    pub fn not_found() -> Self {
        Self::new(404)
    }

    /// A status and a message with no `error` key, like NestJS's `HttpException`.
    pub fn http(status: impl Status, message: impl Into<Cow<'static, str>>) -> Self {
        Self(Refusal::new(Some(status.code()), Some(message.into())).bare())
    }

    /// 500: no decision could be made. The cause is logged.
    pub fn internal(cause: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self(Refusal::failure(cause))
    }

    /// Sets the message that the client sees. That of a 500 from a failure stays generic.
    pub fn with_message(self, message: impl Into<Cow<'static, str>>) -> Self {
        Self(self.0.with_message(message.into()))
    }

    /// The response's status.
    #[must_use]
    pub fn status(&self) -> StatusCode {
        self.0.status_code()
    }

    /// The `message` of the response's body.
    #[must_use]
    pub fn message(&self) -> &str {
        Body::of(&self.0).message
    }

    /// What a guard's plain "no" becomes.
    pub(crate) fn forbidden_resource() -> Self {
        Self(Refusal::new(None, None))
    }

    pub(crate) fn is_bare_no(&self) -> bool {
        !self.is_failure() && self.0.status().is_none() && self.0.message().is_none()
    }

    pub(crate) fn is_failure(&self) -> bool {
        self.status().is_server_error()
    }

    fn of_actix(error: &actix_web::Error) -> Option<Self> {
        let ours = error.as_error::<Self>().map(|rejection| &rejection.0);
        if let Some(refusal) = ours.or_else(|| error.as_error()) {
            return Some(Self(refusal.clone()));
        }
        let status = error.as_response_error().status_code();
        let refused = || Self::new(status).with_message(error.to_string());
        status.is_client_error().then(refused)
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

// This is why `Rejection` is not itself an `Error`: it would convert from itself twice.
impl<E: Error + 'static> From<E> for Rejection {
    fn from(error: E) -> Self {
        fn convert(error: &(dyn Error + 'static)) -> Rejection {
            if let Some(refusal) = error.downcast_ref::<Refusal>() {
                return Rejection(refusal.clone());
            }
            let actix = error.downcast_ref().and_then(Rejection::of_actix);
            actix.unwrap_or_else(|| Rejection::internal(with_sources(error)))
        }
        convert(&error)
    }
}

impl From<Rejection> for BoxError {
    fn from(rejection: Rejection) -> Self {
        Box::new(rejection.0)
    }
}

pub(crate) fn with_sources(error: &dyn Error) -> String {
    let mut text = error.to_string();
    for source in std::iter::successors(error.source(), |source| (*source).source()) {
        // Writing to a `String` cannot fail.
        let _ = write!(text, ": {source}");
    }
    text
}

impl Status for StatusCode {}

impl decision::StatusCode for StatusCode {
    fn code(self) -> u16 {
        self.as_u16()
    }
}
