//! The authenticator's future, in a place that serves one request after another. A box for each
//! costs about 200 instructions more.

use std::pin::Pin;
use std::task::{Context, Poll, ready};

use actix_web::HttpRequest;

use super::identity::Found;

pub(crate) trait Finder {
    /// Starts for this request, unless it has.
    fn poll(&mut self, request: &HttpRequest, cx: &mut Context<'_>) -> Poll<Found>;

    fn cancel(&mut self);
}

pub(super) fn finder<F: Future<Output = Found> + 'static>(
    start: impl Fn(HttpRequest) -> F + 'static,
) -> Box<dyn Finder> {
    Box::new(Place {
        start,
        running: Box::pin(None),
    })
}

struct Place<S, F> {
    start: S,
    running: Pin<Box<Option<F>>>,
}

impl<S: Fn(HttpRequest) -> F, F: Future<Output = Found>> Finder for Place<S, F> {
    fn poll(&mut self, request: &HttpRequest, cx: &mut Context<'_>) -> Poll<Found> {
        loop {
            match self.running.as_mut().as_pin_mut() {
                None => self.running.set(Some((self.start)(request.clone()))),
                Some(running) => {
                    let found = ready!(running.poll(cx));
                    self.cancel();
                    return Poll::Ready(found);
                }
            }
        }
    }

    fn cancel(&mut self) {
        self.running.set(None);
    }
}
