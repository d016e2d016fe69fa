//! The future that authenticates a request and runs its checks, in a box that serves many requests.

use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Poll};

use actix_web::HttpRequest;
use pin_project_lite::pin_project;

use super::Rejection;
use super::authenticate::{Authenticate, erase};
use super::pipeline::Pipeline;
use super::plan::Plan;
use super::state::RequestState;

/// A request at an enrolled handler.
pub(super) struct Visit {
    pub request: HttpRequest,
    pub state: Rc<RequestState>,
    pub plan: &'static Plan,
}

impl Visit {
    #[inline]
    fn pipeline(&self) -> Pipeline<'_> {
        Pipeline::new(&self.request, &self.state, self.plan)
    }
}

pub(super) type Checked = (Visit, Result<(), Rejection>);

pub(super) type Checker = Pin<Box<dyn Check>>;

pub(super) trait Check {
    fn start(self: Pin<&mut Self>, visit: Visit);

    /// It hands the visit back, so an idle checker holds nothing of a request.
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Checked>;
}

/// Knows the authenticator's type, so that its future needs no box of its own.
pub(super) fn with<A: Authenticate>(authenticator: Arc<A>) -> Checker {
    // Cloned for each request, where a count shared between workers would be contended.
    let authenticator = Rc::new(authenticator);
    reusable(move |visit| {
        let authenticator = Rc::clone(&authenticator);
        async move {
            if !visit.state.is_identified() {
                let user = authenticator.authenticate(&visit.request).await;
                visit.state.remember(erase(user));
            }
            let result = visit.pipeline().run().await;
            (visit, result)
        }
    })
}

pub(super) fn without_authenticator() -> Checker {
    reusable(|visit| async move {
        let result = visit.pipeline().run().await;
        (visit, result)
    })
}

fn reusable<F: Future<Output = Checked> + 'static>(make: impl Fn(Visit) -> F + 'static) -> Checker {
    Box::pin(Reusable { make, future: None })
}

pin_project! {
    struct Reusable<M, F> {
        make: M,
        #[pin]
        future: Option<F>,
    }
}

impl<M: Fn(Visit) -> F, F: Future<Output = Checked>> Check for Reusable<M, F> {
    fn start(self: Pin<&mut Self>, visit: Visit) {
        let mut this = self.project();
        this.future.set(Some((this.make)(visit)));
    }

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Checked> {
        let future = self.project().future.as_pin_mut();
        future.map_or(Poll::Pending, |future| future.poll(cx))
    }
}
