//! The future of a request inside `Guards`.

use std::any::Any;
use std::pin::Pin;
use std::task::{self, Context, Poll};

use actix_web::Error;
use actix_web::body::MessageBody;
use actix_web::dev::ServiceResponse;
use pin_project_lite::pin_project;

use super::pool::Lease;
use super::way::{Outcome, finish, is_final};
use crate::http::LocalFuture;

pin_project! {
    /// The usual request stays `Direct`, which allocates nothing.
    #[project = ServingProjection]
    pub enum Serving<F> {
        // With no state, the same `Guards` further out has it.
        Direct { #[pin] response: F, state: Option<Lease> },
        Detour { response: LocalFuture<'static, Outcome> },
    }
}

impl<F> Serving<F> {
    pub(super) fn detour(response: impl Future<Output = Outcome> + 'static) -> Self {
        Self::Detour {
            response: Box::pin(response),
        }
    }
}

impl<F, B> Future for Serving<F>
where
    F: Future<Output = Result<ServiceResponse<B>, Error>>,
    B: MessageBody + 'static,
{
    type Output = Outcome;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Outcome> {
        loop {
            match self.as_mut().project() {
                ServingProjection::Detour { response } => return response.as_mut().poll(cx),
                ServingProjection::Direct { response, state } => {
                    // Looked at in place: a response is costly to unpack and pack again.
                    let polled = response.poll(cx);
                    let owing = match &polled {
                        Poll::Ready(Ok(response)) => state.take_if(|it| !is_final(response, it)),
                        _ => None,
                    };
                    let Some(state) = owing else {
                        return boxed(polled);
                    };
                    let response = task::ready!(boxed(polled))?;
                    self.set(Self::detour(
                        async move { Ok(finish(response, &state).await) },
                    ));
                }
            }
        }
    }
}

/// The body is nearly always boxed already, and `map_into_boxed_body` would still rebuild the
/// response. Which it is, the compiler knows.
#[inline]
fn boxed<B: MessageBody + 'static>(
    mut polled: Poll<Result<ServiceResponse<B>, Error>>,
) -> Poll<Outcome> {
    match (&mut polled as &mut dyn Any).downcast_mut() {
        Some(boxed) => std::mem::replace(boxed, Poll::Pending),
        None => polled.map_ok(ServiceResponse::map_into_boxed_body),
    }
}
