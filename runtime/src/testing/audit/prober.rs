//! Sends probes to the app, and reports where each one ended.

use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use actix_http::Request;
use actix_web::dev::{Service, ServiceResponse};
use actix_web::http::header::{HeaderName, HeaderValue};
use actix_web::http::{Method, StatusCode, Uri};
use actix_web::rt::time::timeout;
use actix_web::test::TestRequest;
use actix_web::{Error, HttpRequest};

use crate::http::middleware::Config;
use crate::http::middleware::probe::{Depth, Probe, Routes, Seen};
use crate::http::request::RequestState;

/// A method that no route asks for.
pub(super) const UNUSED_METHOD: &str = "NESTGUARD-AUDIT";

const PATIENCE: Duration = Duration::from_secs(2);

pub(super) struct Prober<'a, S> {
    app: &'a S,
    headers: &'a [(HeaderName, HeaderValue)],
    /// Those around the whole app, if any are.
    pub guards: Option<Arc<Config>>,
}

/// A response that did not come from nestguard.
pub(super) struct Answer {
    pub status: StatusCode,
    /// An extractor, a handler or a middleware returned an `Err`.
    pub failed: bool,
    /// The pattern of the resource that the router chose.
    pub pattern: Option<String>,
}

pub(super) struct Trip {
    pub seen: Seen,
    /// The error says what happened in place of a response.
    pub answer: Result<Answer, String>,
}

impl<'a, S, B> Prober<'a, S>
where
    S: Service<Request, Response = ServiceResponse<B>, Error = Error>,
{
    /// actix shows its routes only to a request.
    pub async fn connect(
        app: &'a S,
        headers: &'a [(HeaderName, HeaderValue)],
    ) -> Result<(Self, Routes), String> {
        let mut prober = Self {
            app,
            headers,
            guards: None,
        };
        let probe = Probe::new(Depth::Guards);
        let request = prober.request(UNUSED_METHOD, "/nestguard-audit", &probe)?;
        let response = prober.finish(request).await;
        let seen = probe.into_seen();
        prober.guards = seen.guards;
        let routes = match seen.routes {
            Some(routes) => Some(routes),
            None => Routes::of(response?.request()),
        };
        Ok((
            prober,
            routes.ok_or("actix has no list of this app's routes")?,
        ))
    }

    pub async fn send(&self, method: &str, path: &str, depth: Depth) -> Trip {
        let probe = Probe::new(depth);
        let answer = match self.request(method, path, &probe) {
            // No `Guards` is sure to hold it back, so it is never started.
            Ok(request) if depth == Depth::Router && self.guards.is_none() => {
                drop(self.app.call(request));
                probe.note_held_back();
                Err(String::new())
            }
            Ok(request) => self.finish(request).await.map(|it| Answer::of(&it)),
            Err(why) => Err(why),
        };
        Trip {
            seen: probe.into_seen(),
            answer,
        }
    }

    /// A request as it is where the probe stops, with this state.
    pub async fn capture(
        &self,
        (method, path): (&str, &str),
        depth: Depth,
        state: Rc<RequestState>,
    ) -> Option<HttpRequest> {
        let mut probe = Probe::new(depth);
        probe.state = Some(state);
        let response = self
            .finish(self.request(method, path, &probe).ok()?)
            .await
            .ok()?;
        let seen = probe.into_seen();
        let arrived = seen.handler.is_some() || (depth == Depth::Guards && seen.guards.is_some());
        arrived.then(|| response.request().clone())
    }

    fn request(&self, method: &str, path: &str, probe: &Probe) -> Result<Request, String> {
        let (Ok(method), Ok(_)) = (method.parse::<Method>(), path.parse::<Uri>()) else {
            return Err(format!("`{method} {path}` is not a valid request"));
        };
        let mut request = TestRequest::with_uri(path).method(method);
        for header in self.headers {
            request = request.append_header(header.clone());
        }
        // A body that cannot be read keeps any plain handler that takes one from running.
        let (mut sender, body) = actix_http::h1::Payload::create(false);
        sender.set_error(actix_http::error::PayloadError::Incomplete(None));
        let (request, _) = request.to_request().replace_payload(body.into());
        probe.attach(&request);
        Ok(request)
    }

    /// One route that panics or hangs must not cost the rest of the table.
    async fn finish(&self, request: Request) -> Result<ServiceResponse<B>, String> {
        let mut call = pin!(async { self.app.call(request).await });
        let caught =
            poll_fn(
                |cx| match catch_unwind(AssertUnwindSafe(|| call.as_mut().poll(cx))) {
                    Ok(poll) => {
                        poll.map_err(|error| format!("middleware refused the probe: {error}"))
                    }
                    Err(_) => Poll::Ready(Err("the route panicked".to_owned())),
                },
            );
        let late = |_| Err("the route did not answer in time".to_owned());
        timeout(PATIENCE, caught).await.unwrap_or_else(late)
    }
}

impl Trip {
    /// Whether the router chose a resource with such a pattern.
    pub fn is_at(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        let pattern = match (&self.seen.handler, &self.answer) {
            (Some((_, pattern)), _) | (None, Ok(Answer { pattern, .. })) => pattern,
            (None, Err(_)) => &None,
        };
        pattern.as_deref().is_some_and(is_wanted)
    }
}

impl Answer {
    fn of<B>(response: &ServiceResponse<B>) -> Self {
        let request = response.request();
        // The router consumes the path. With some left, a default service or middleware answered.
        let routed = request.match_info().unprocessed().is_empty();
        Self {
            status: response.status(),
            failed: response.response().error().is_some(),
            pattern: request.match_pattern().filter(|_| routed),
        }
    }
}
