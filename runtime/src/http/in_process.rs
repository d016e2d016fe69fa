//! What `nestguard::testing` can put on a request, and what the HTTP layer then does with it.
//!
//! Both kinds travel in the request's extensions, as types that are private to this crate. Nothing
//! that a client sends becomes an extension, so only code in this process can make one.

use std::cell::RefCell;
use std::future::ready;
use std::rc::Rc;
use std::sync::Arc;

use actix_web::body::MessageBody;
use actix_web::dev::{ResourceMap, Service, ServiceRequest, ServiceResponse};
use actix_web::introspection::IntrospectionTree;
use actix_web::{Error, HttpMessage, HttpRequest, web};

use super::state::RequestState;
use super::{Guards, LocalFuture, Rejection, Require};
use crate::Principal;
use crate::gate::{Asker, Member};
use crate::metadata::Target;
use crate::type_info::TypeInfo;

/// The user of a request, in place of the authenticator's answer.
#[derive(Clone)]
pub(crate) struct Acting(TypeInfo, Arc<dyn Asker>);

impl Acting {
    pub fn new<U: Principal>(user: U) -> Self {
        Self(TypeInfo::of::<U>(), Arc::new(Member::new(user)))
    }

    pub(super) fn sign_in(request: &ServiceRequest, state: &RequestState) {
        let Some(Self(given, user)) = request.extensions().get().cloned() else {
            return;
        };
        state.remember(match state.config.user {
            Some(expected) if expected == given => Ok(Some(user)),
            Some(expected) => Err(Rejection::internal(format!(
                "`acting_as` was given a `{given}`, but the authenticator returns a `{expected}`"
            ))),
            None => Err(Rejection::internal(super::verify::NO_AUTHENTICATOR)),
        });
    }
}

/// How far a probe may go. An enrolled handler always stops it, before any check.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    /// It is not routed at all.
    Guards,
    /// It is routed, and no handler runs.
    Router,
    /// A plain handler runs, unless it is behind a `Require`.
    Unprotected,
    /// A plain handler runs.
    Handler,
}

/// A request that only asks where it would go.
#[derive(Clone)]
pub(crate) struct Probe {
    depth: Depth,
    pub seen: Rc<RefCell<Seen>>,
}

#[derive(Default)]
pub(crate) struct Seen {
    pub routes: Option<Routes>,
    pub guards: Option<Guards>,
    pub requires: Vec<Require>,
    /// With the pattern of the resource that it is mounted at.
    pub handler: Option<(Target, Option<String>)>,
    /// It was dropped after routing, as its depth asked.
    pub held_back: bool,
}

/// What actix knows of an app's routes.
pub(crate) struct Routes {
    pub tree: web::Data<IntrospectionTree>,
    pub map: ResourceMap,
}

impl Routes {
    pub fn of(request: &HttpRequest) -> Option<Self> {
        Some(Self {
            tree: request.app_data().cloned()?,
            map: request.resource_map().clone(),
        })
    }
}

type Passing = LocalFuture<'static, Result<ServiceResponse, Error>>;

impl Probe {
    pub fn new(depth: Depth) -> Self {
        Self {
            depth,
            seen: Rc::default(),
        }
    }

    pub(super) fn on(request: &HttpRequest) -> Option<Self> {
        request.extensions().get().cloned()
    }

    /// The request gets no state, so nobody is authenticated and nestguard's extractors fail.
    pub(super) fn at_guards<S, B>(
        self,
        guards: Guards,
        inner: &S,
        request: ServiceRequest,
    ) -> Passing
    where
        S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error, Future: 'static>,
        B: MessageBody + 'static,
    {
        self.seen.borrow_mut().guards.get_or_insert(guards);
        if self.depth == Depth::Guards {
            self.seen.borrow_mut().routes = Routes::of(request.request());
            return Box::pin(ready(Ok(request.error_response(Self::stop()))));
        }
        self.pass(inner.call(request), Depth::Router)
    }

    pub(super) fn at_require<S, B>(
        self,
        rule: Require,
        inner: &S,
        request: ServiceRequest,
    ) -> Passing
    where
        S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error, Future: 'static>,
        B: MessageBody + 'static,
    {
        self.seen.borrow_mut().requires.push(rule);
        self.pass(inner.call(request), Depth::Unprotected)
    }

    pub(super) fn at_handler(self, handler: Target, request: &HttpRequest) -> Rejection {
        self.seen.borrow_mut().handler = Some((handler, request.match_pattern()));
        Self::stop()
    }

    /// actix routes in `call`, and starts a handler only when the future is polled. So a future that
    /// is dropped has met the route's `Require`s and run no handler.
    fn pass<F, B>(&self, routed: F, held_at: Depth) -> Passing
    where
        F: Future<Output = Result<ServiceResponse<B>, Error>> + 'static,
        B: MessageBody + 'static,
    {
        if self.depth == held_at || matches!(self.depth, Depth::Guards | Depth::Router) {
            self.seen.borrow_mut().held_back = true;
            return Box::pin(ready(Err(Self::stop().into())));
        }
        Box::pin(async move { Ok(routed.await?.map_into_boxed_body()) })
    }

    fn stop() -> Rejection {
        Rejection::forbidden().with_message("Stopped for a route audit")
    }
}
