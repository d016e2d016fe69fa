//! The one argument that an enrolled handler really has.
//!
//! actix polls a handler's extractors together, so a guard in first place would not keep the others
//! from running. The macros fold all arguments into [`Guarded`], which runs the checks and only
//! then starts them.

use std::marker::PhantomData;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, ready};

use actix_web::dev::Payload;
use actix_web::{Error, FromRequest, HttpRequest};
use once_cell::sync::OnceCell;
use pin_project_lite::pin_project;

use crate::http::Rejection;
use crate::http::checker::{Checker, Visit};
use crate::http::middleware::warn_of_wrong_guess;
use crate::http::plan::Plan;
use crate::http::state::RequestState;
use crate::metadata::{Declaration, Target};

/// An enrolled handler, in a static.
#[doc(hidden)]
pub struct Endpoint {
    declaration: Declaration,
    plan: OnceCell<Plan>,
}

impl Endpoint {
    #[must_use]
    pub const fn new(declaration: Declaration) -> Self {
        Self {
            declaration,
            plan: OnceCell::new(),
        }
    }

    pub const fn declaration(&self) -> &Declaration {
        &self.declaration
    }

    /// Not generic, so that it is compiled once rather than for each handler.
    fn enter(&'static self, request: &HttpRequest) -> Result<Checker, Rejection> {
        let handler = Target::of(&self.declaration);
        #[cfg(feature = "testing")]
        if let Some(probe) = crate::http::in_process::Probe::on(request) {
            return Err(probe.at_handler(handler, request));
        }
        let state = RequestState::of(request)
            .map_err(|missing| Rejection::internal(format!("{handler}: {missing}")))?;
        let plan = self.plan.get_or_init(|| Plan::of(handler));
        if state.guessed_plain.get() {
            warn_of_wrong_guess(request, plan);
        }
        state.enrolled.set(true);
        state.bound.borrow_mut().clear();
        let mut checker = state.take_checker();
        checker.as_mut().start(Visit {
            request: request.clone(),
            state: Rc::clone(state),
            plan,
        });
        Ok(checker)
    }
}

/// The running checks, or why they could not start. Empty once it has answered.
struct Checks(Option<Result<Checker, Rejection>>);

impl Checks {
    #[inline]
    fn poll(&mut self, cx: &mut Context<'_>) -> Poll<Result<Visit, Error>> {
        let Some(mut checker) = self.0.take().transpose()? else {
            return Poll::Pending;
        };
        let Poll::Ready((visit, result)) = checker.as_mut().poll(cx) else {
            self.0 = Some(Ok(checker));
            return Poll::Pending;
        };
        visit.state.spare_checker.set(Some(checker));
        result?;
        Poll::Ready(Ok(visit))
    }
}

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

impl<H: Handler, Arguments: FromRequest> FromRequest for Guarded<H, Arguments> {
    type Error = Error;
    type Future = Entering<H, Arguments>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        Entering {
            stage: Stage::new(H::ENDPOINT, request, payload),
            handler: PhantomData,
        }
    }
}

pin_project! {
    pub struct Entering<H, Arguments: FromRequest> {
        #[pin]
        stage: Stage<Arguments>,
        handler: PhantomData<H>,
    }
}

impl<H, Arguments: FromRequest> Future for Entering<H, Arguments> {
    type Output = Result<Guarded<H, Arguments>, Error>;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        match self.project().stage.poll(cx) {
            Poll::Ready(Ok(arguments)) => Poll::Ready(Ok(Guarded {
                arguments,
                handler: PhantomData,
            })),
            Poll::Ready(Err(error)) => Poll::Ready(Err(error)),
            Poll::Pending => Poll::Pending,
        }
    }
}

pin_project! {
    // Apart from `Entering`, so that handlers with the same arguments share its code.
    struct Stage<Arguments: FromRequest> {
        checks: Checks,
        payload: Payload,
        // Started once the checks have passed.
        #[pin]
        admitted: Option<Admitted<Arguments::Future>>,
    }
}

pin_project! {
    struct Admitted<F> {
        #[pin]
        arguments: F,
        state: Rc<RequestState>,
    }
}

impl<Arguments: FromRequest> Stage<Arguments> {
    fn new(endpoint: &'static Endpoint, request: &HttpRequest, payload: &mut Payload) -> Self {
        Self {
            checks: Checks(Some(endpoint.enter(request))),
            payload: payload.take(),
            admitted: None,
        }
    }
}

impl<Arguments: FromRequest> Future for Stage<Arguments> {
    type Output = Result<Arguments, Error>;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let mut this = self.project();
        if this.admitted.is_none() {
            let Visit { request, state, .. } = ready!(this.checks.poll(cx))?;
            let arguments = Arguments::from_request(&request, this.payload);
            this.admitted.set(Some(Admitted { arguments, state }));
        }
        let Some(admitted) = this.admitted.as_pin_mut().map(Admitted::project) else {
            return Poll::Pending;
        };
        let arguments = ready!(admitted.arguments.poll(cx));
        admitted.state.take_fault()?;
        Poll::Ready(arguments.map_err(Into::into))
    }
}
