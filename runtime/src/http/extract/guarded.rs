//! The one argument that an enrolled handler really has.
//!
//! actix polls a handler's extractors together, so a guard in first place would not keep the others
//! from running. The macros fold all arguments into [`Guarded`], which runs the checks and only
//! then starts them.

use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll};

use actix_web::dev::Payload;
use actix_web::{Error, FromRequest, HttpRequest};

use super::Endpoint;
use crate::http::LocalFuture;

/// A marker type that stands for one handler.
#[doc(hidden)]
pub trait Handler {
    const ENDPOINT: &'static Endpoint;
}

/// It cannot be made by hand, so the handler cannot be called without its checks.
#[doc(hidden)]
pub struct Guarded<H, Arguments> {
    pub arguments: Arguments,
    handler: PhantomData<H>,
}

impl<H: Handler, Arguments: FromRequest + 'static> FromRequest for Guarded<H, Arguments> {
    type Error = Error;
    type Future = Entering<H, Arguments>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        Entering(admit(H::ENDPOINT, request, payload), PhantomData)
    }
}

/// Apart from `H`, so that handlers with the same arguments share its code.
fn admit<Arguments: FromRequest + 'static>(
    endpoint: &'static Endpoint,
    request: &HttpRequest,
    payload: &mut Payload,
) -> LocalFuture<'static, Result<Arguments, Error>> {
    let (request, mut payload) = (request.clone(), payload.take());
    Box::pin(async move { endpoint.admit(&request, &mut payload).await })
}

pub struct Entering<H, Arguments>(
    LocalFuture<'static, Result<Arguments, Error>>,
    PhantomData<fn() -> H>,
);

impl<H, Arguments> Future for Entering<H, Arguments> {
    type Output = Result<Guarded<H, Arguments>, Error>;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        // Spelt out, since a combinator would be compiled anew for each handler.
        match self.0.as_mut().poll(cx) {
            Poll::Ready(Ok(arguments)) => Poll::Ready(Ok(Guarded {
                arguments,
                handler: PhantomData,
            })),
            Poll::Ready(Err(error)) => Poll::Ready(Err(error)),
            Poll::Pending => Poll::Pending,
        }
    }
}
