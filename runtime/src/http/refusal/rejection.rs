use std::borrow::Cow;
use std::error::Error;
use std::fmt::{self};

use actix_web::http::StatusCode;
use actix_web::http::header::TryIntoHeaderPair;

use super::body::{Body, status_of};
use super::own;
use crate::decision::{self, BoxError, Decider, Refusal, Status, take_over};

/// The error of a guard, an authenticator, a loader or a handler. It becomes NestJS's JSON body.
///
/// `?` converts any error. A [`Refusal`] keeps its status and message. A 4xx `actix_web::Error`
/// keeps its status and headers, and its text if its own response shows that. An error with
/// [`Respond`](crate::Respond) keeps its whole response. Anything else is a 500, whose cause goes
/// to the log and never to the client, nor into `Display`.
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
        Self(Refusal::new(None, None).caused_by(cause))
    }

    /// Refuses with an error's own response: its status, headers and body, unchanged.
    ///
    /// The status decides what it is. 401 is bad credentials, and makes a guest where guests may
    /// enter. 5xx is a logged failure. A success cannot refuse, and is a logged 500.
    /// [`on_refusal`](crate::GuardsBuilder::on_refusal) is not asked, and no challenge is added.
    ///
    /// ```
    /// use actix_web::error::ErrorTooManyRequests;
    /// use nestguard::Rejection;
    ///
    /// assert_eq!(Rejection::respond(ErrorTooManyRequests("Slow down")).status(), 429);
    /// ```
    pub fn respond(error: impl Into<actix_web::Error>) -> Self {
        let error = error.into();
        // `Display` is often meant for the client, and leaves the cause to `Debug`.
        let describe = || format!("{error} ({error:?})");
        Self::ours_in(&error)
            .unwrap_or_else(|| Self(own::unchanged(error.error_response(), describe)))
    }

    /// Adds a header to the response, such as `("retry-after", "30")`. An invalid one is a 500.
    pub fn with_header(mut self, header: impl TryIntoHeaderPair) -> Self {
        match header.try_into_pair().map_err(Into::into) {
            Ok((name, value)) => {
                let pair = (name.to_string(), value.as_bytes().to_vec());
                self.0.reply_mut().headers.push(pair);
                self
            }
            Err(error) => {
                Self::internal(format!("`with_header` was given no valid header: {error}"))
            }
        }
    }

    /// What went wrong, for a failure that has a cause. Keep it from the client.
    #[must_use]
    pub fn cause(&self) -> Option<&(dyn Error + Send + Sync + 'static)> {
        self.0.cause()
    }

    /// The kind of rule that refused or failed. `None` if a handler made the rejection itself.
    #[must_use]
    pub fn decider(&self) -> Option<Decider> {
        self.0.decider()
    }

    pub(crate) fn by(self, decider: Decider) -> Self {
        Self(self.0.by(decider))
    }

    /// Sets the message that the client sees. That of a 500 from a failure stays generic.
    pub fn with_message(self, message: impl Into<Cow<'static, str>>) -> Self {
        Self(self.0.with_message(message.into()))
    }

    /// The response's status.
    #[must_use]
    pub fn status(&self) -> StatusCode {
        status_of(&self.0)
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

    fn ours_in(error: &actix_web::Error) -> Option<Self> {
        let ours = error.as_error::<Self>().map(|rejection| &rejection.0);
        ours.or_else(|| error.as_error()).cloned().map(Self)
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
            let actix = |error| {
                Rejection::ours_in(error)
                    .map(|it| it.0)
                    .or_else(|| own::reworded(error))
            };
            let refusal = Refusal::within(error).or_else(|| error.downcast_ref().and_then(actix));
            Rejection(
                refusal
                    .unwrap_or_else(|| Rejection::internal(take_over(error)).0)
                    .due(),
            )
        }
        convert(&error)
    }
}

impl From<Rejection> for BoxError {
    fn from(rejection: Rejection) -> Self {
        Box::new(rejection.0)
    }
}

impl Status for StatusCode {}

impl decision::StatusCode for StatusCode {
    fn code(self) -> u16 {
        self.as_u16()
    }
}
