//! The future of a request inside `Guards`.

use std::any::Any;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{self, Context, Poll};

use actix_web::Error;
use actix_web::body::MessageBody;
use actix_web::dev::{Service, ServiceRequest, ServiceResponse};
use pin_project_lite::pin_project;

use super::pool::Lease;
use super::way::{self, Outcome, finish, is_final};
use crate::http::LocalFuture;

pin_project! {
    /// The usual request is never on a `Detour`, which has a future of its own to allocate.
    #[project = ServingProjection]
    pub enum Serving<S: Service<ServiceRequest>> {
        AtTheDoor { held: Option<(Rc<S>, ServiceRequest, Lease)> },
        // With no state, the same `Guards` further out has it.
        Direct { #[pin] response: S::Future, state: Option<Lease> },
        Detour { response: LocalFuture<'static, Outcome> },
    }
}

impl<S: Service<ServiceRequest>> Serving<S> {
    pub(super) fn detour(response: impl Future<Output = Outcome> + 'static) -> Self {
        Self::Detour {
            response: Box::pin(response),
        }
    }
}

impl<S, B> Future for Serving<S>
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error> + 'static,
    B: MessageBody + 'static,
{
    type Output = Outcome;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Outcome> {
        loop {
            match self.as_mut().project() {
                ServingProjection::AtTheDoor { held } => {
                    if let Some((_, request, state)) = held {
                        task::ready!(state.poll_authentication(request.request(), cx));
                    }
                    let Some((inner, mut request, state)) = held.take() else {
                        return Poll::Pending;
                    };
                    self.set(match way::past_the_door(&mut request, &state) {
                        Ok(true) => Self::Direct {
                            response: inner.call(request),
                            state: Some(state),
                        },
                        Ok(false) => Self::detour(async move {
                            way::checked_first(&*inner, request, state).await
                        }),
                        Err(rejection) => {
                            Self::detour(async move { Ok(way::refuse(request, rejection, &state)) })
                        }
                    });
                }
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
/// response, for 84 instructions. Which it is, the compiler knows.
fn boxed<B: MessageBody + 'static>(
    mut polled: Poll<Result<ServiceResponse<B>, Error>>,
) -> Poll<Outcome> {
    match (&mut polled as &mut dyn Any).downcast_mut() {
        Some(boxed) => std::mem::replace(boxed, Poll::Pending),
        None => polled.map_ok(ServiceResponse::map_into_boxed_body),
    }
}
