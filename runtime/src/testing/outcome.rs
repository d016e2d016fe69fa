//! Sends a request as a user, and tells what was decided.

use std::fmt::{self, Write};
use std::future::poll_fn;
use std::pin::pin;

use actix_http::Request;
use actix_web::body::{self, MessageBody};
use actix_web::dev::{Service, ServiceResponse};
use actix_web::http::StatusCode;
use actix_web::test::TestRequest;
use actix_web::web::Bytes;
use actix_web::{Error, HttpMessage, HttpResponse};

use crate::decision::recorder;
use crate::http::request::Acting;
use crate::{Decider, Explanation, Principal, Status};

/// A request from this user, with no token or cookie.
///
/// Only the authenticator is skipped; every guard, rule and policy runs. A user of another type than
/// the authenticator's is a 500. Give the request to [`send`], or to actix's `test::call_service`.
pub fn acting_as(user: impl Principal, request: TestRequest) -> Request {
    let request = request.to_request();
    request.extensions_mut().insert(Acting::new(user));
    request
}

/// Sends a request to an app from actix's `test::init_service`, and records its decisions.
///
/// For a guest, or for real credentials, pass `TestRequest::to_request()`.
pub async fn send<S, B>(app: &S, request: Request) -> Outcome
where
    S: Service<Request, Response = ServiceResponse<B>, Error = Error>,
    B: MessageBody + 'static,
{
    let question = format!("{} {}", request.method(), request.path());
    let mut decisions = Vec::new();
    let mut call = pin!(async { app.call(request).await });
    let result = poll_fn(|cx| recorder::record(&mut decisions, || call.as_mut().poll(cx))).await;
    let response = result.map_or_else(HttpResponse::from_error, |response| {
        response.map_into_boxed_body().into()
    });
    Outcome {
        question,
        response,
        decisions,
    }
}

/// A response, with the decisions that led to it.
#[must_use = "assert something of it"]
pub struct Outcome {
    question: String,
    response: HttpResponse,
    decisions: Vec<Explanation>,
}

impl Outcome {
    /// The response's status.
    #[must_use]
    pub fn status(&self) -> StatusCode {
        self.response.status()
    }

    /// The response, for its headers.
    pub fn response(&self) -> &HttpResponse {
        &self.response
    }

    /// Reads the response's body.
    pub async fn into_body(self) -> Result<Bytes, Error> {
        Ok(body::to_bytes(self.response.into_body()).await?)
    }

    /// Every decision of the route, the gate and the user's ability, in order.
    #[must_use]
    pub fn decisions(&self) -> &[Explanation] {
        &self.decisions
    }

    /// Asserts that no check refused the route, and that its status is below 400.
    ///
    /// # Panics
    ///
    /// Otherwise, with the decisions. A refusal that became a login redirect does not pass.
    #[track_caller]
    pub fn assert_allowed(&self) {
        let allowed = self.status().as_u16() < 400 && !self.route_was_refused();
        assert!(allowed, "expected to be allowed, but {self:?}");
    }

    /// Asserts that something was refused, and that the response has this status.
    ///
    /// # Panics
    ///
    /// Otherwise, with the decisions. The 404 of a mistyped path does not pass.
    #[track_caller]
    pub fn assert_refused(&self, status: impl Status) {
        let status = status.code();
        let decided = self.decisions.iter().any(|it| !it.is_allowed());
        // A handler can refuse without asking anybody.
        let denied = self.response.error().is_some() && matches!(status, 401 | 403);
        let refused = self.status().as_u16() == status && (decided || denied);
        assert!(refused, "expected a refusal with {status}, but {self:?}");
    }

    /// A no from the gate or an ability may only have hidden a button, unless a redirect followed.
    fn route_was_refused(&self) -> bool {
        use Decider::{Ability, Gate, Hook, Policy};
        let redirected =
            self.status().is_redirection() && self.status() != StatusCode::NOT_MODIFIED;
        if redirected && self.decisions.last().is_some_and(|it| !it.is_allowed()) {
            return true;
        }
        let mut refusals = self.decisions.iter().filter(|it| !it.is_allowed());
        refusals.any(|it| !matches!(it.decider(), Ability | Gate | Hook | Policy))
    }
}

impl fmt::Debug for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} answered {}", self.question, self.status())?;
        if let Some(error) = self.response.error() {
            write!(f, " ({error})")?;
        }
        if self.decisions.is_empty() {
            f.write_str(", and nestguard made no decision")?;
        }
        self.decisions.iter().try_for_each(|decision| {
            f.write_char('\n')?;
            write!(f, "  {decision}")
        })
    }
}
