//! `Guards` as middleware. It gives each request its state, and sees each response out.

use std::any::Any;
use std::future::{Ready, ready};
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{self, Context, Poll};

use actix_web::Error;
use actix_web::body::MessageBody;
use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform, forward_ready};
use pin_project_lite::pin_project;

use super::finish::{finish, is_final};
use super::plain;
#[cfg(feature = "testing")]
use crate::http::in_process::{Acting, Probe};
use crate::http::state::{Lease, Pool, RequestState};
use crate::http::{Guards, LocalFuture, Rejection};

pub(super) type Outcome = Result<ServiceResponse, Error>;

impl<S, B> Transform<S, ServiceRequest> for Guards
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error> + 'static,
    B: MessageBody + 'static,
{
    type Response = ServiceResponse;
    type Error = Error;
    type Transform = GuardsService<S>;
    type InitError = ();
    type Future = Ready<Result<Self::Transform, ()>>;

    fn new_transform(&self, service: S) -> Self::Future {
        ready(Ok(GuardsService {
            inner: Rc::new(service),
            pool: Pool::new(Arc::clone(&self.0)),
        }))
    }
}

pub struct GuardsService<S> {
    inner: Rc<S>,
    pool: Rc<Pool>,
}

impl<S, B> Service<ServiceRequest> for GuardsService<S>
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error> + 'static,
    B: MessageBody + 'static,
{
    type Response = ServiceResponse;
    type Error = Error;
    type Future = Serving<S::Future>;

    forward_ready!(inner);

    fn call(&self, mut request: ServiceRequest) -> Self::Future {
        #[cfg(feature = "testing")]
        if let Some(probe) = Probe::on(request.request()) {
            let guards = Guards(Arc::clone(&self.pool.config));
            return Serving::detour(probe.at_guards(guards, &*self.inner, request));
        }
        if let Some(outer) = request.app_data::<Rc<RequestState>>() {
            if Arc::ptr_eq(&outer.config, &self.pool.config) {
                let response = self.inner.call(request);
                return Serving::Direct {
                    response,
                    state: None,
                };
            }
            // One set of global guards would be skipped, whichever won.
            let response = request.error_response(Rejection::internal(
                "two different `Guards` wrap this route; keep one, and use `Require` for a scope",
            ));
            return Serving::detour(ready(Ok(response)));
        }

        let state = self.pool.attach(&mut request);
        #[cfg(feature = "testing")]
        Acting::sign_in(&request, &state);
        if !plain::is_write_to_check_first(request.request(), &state.config) {
            let response = self.inner.call(request);
            return Serving::Direct {
                response,
                state: Some(state),
            };
        }
        let inner = Rc::clone(&self.inner);
        Serving::detour(async move {
            let response = match plain::cover_first(request.request(), &state).await {
                Ok(()) => inner.call(request).await?.map_into_boxed_body(),
                Err(rejection) => request.error_response(rejection),
            };
            Ok(finish(response, &state).await)
        })
    }
}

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
    fn detour(response: impl Future<Output = Outcome> + 'static) -> Self {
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
