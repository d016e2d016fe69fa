//! The route audit's probe, and what the middleware does with it.
//!
//! It travels in the request's extensions, as a type that is private to this crate. Nothing that a
//! client sends becomes an extension, so only code in this process can make one.

use std::cell::RefCell;
use std::future::ready;
use std::rc::Rc;
use std::sync::Arc;

use actix_web::body::MessageBody;
use actix_web::dev::{Extensions, ResourceMap, Service, ServiceRequest, ServiceResponse};
use actix_web::introspection::IntrospectionTree;
use actix_web::{Error, HttpMessage, HttpRequest, web};

use super::Config;
use crate::http::LocalFuture;
use crate::http::check::Plan;
use crate::http::extract::Reached;
use crate::http::request::RequestState;
use crate::metadata::Target;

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
    seen: Rc<RefCell<Seen>>,
    reached: Reached,
    /// For the access table, whose guards may use extractors.
    pub state: Option<Rc<RequestState>>,
}

#[derive(Default)]
pub(crate) struct Seen {
    pub routes: Option<Routes>,
    pub guards: Option<Arc<Config>>,
    pub requires: Vec<Arc<Plan>>,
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
            reached: Reached::default(),
            state: None,
        }
    }

    pub fn attach(&self, request: &impl HttpMessage) {
        let mut extensions = request.extensions_mut();
        extensions.insert(self.clone());
        extensions.insert(self.reached.clone());
    }

    pub fn into_seen(self) -> Seen {
        Seen {
            handler: self.reached.0.take(),
            ..self.seen.take()
        }
    }

    pub fn note_held_back(&self) {
        self.seen.borrow_mut().held_back = true;
    }

    pub(crate) fn on(request: &HttpRequest) -> Option<Self> {
        request.extensions().get().cloned()
    }

    /// An audit's request gets no state, so nobody is authenticated and nestguard's extractors fail.
    pub(crate) fn at_guards<S, B>(
        self,
        guards: Arc<Config>,
        inner: &S,
        mut request: ServiceRequest,
    ) -> Passing
    where
        S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error, Future: 'static>,
        B: MessageBody + 'static,
    {
        if let Some(state) = &self.state {
            let mut container = Extensions::new();
            container.insert(Rc::clone(state));
            request.add_data_container(Rc::new(container));
        }
        self.seen.borrow_mut().guards.get_or_insert(guards);
        if self.depth == Depth::Guards {
            self.seen.borrow_mut().routes = Routes::of(request.request());
            return Box::pin(ready(Ok(request.error_response(Reached::stop()))));
        }
        self.pass(inner.call(request), Depth::Router)
    }

    pub(crate) fn at_require<S, B>(
        self,
        rule: Arc<Plan>,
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

    /// actix routes in `call`, and starts a handler only when the future is polled. So a future that
    /// is dropped has met the route's `Require`s and run no handler.
    fn pass<F, B>(&self, routed: F, held_at: Depth) -> Passing
    where
        F: Future<Output = Result<ServiceResponse<B>, Error>> + 'static,
        B: MessageBody + 'static,
    {
        if self.depth == held_at || matches!(self.depth, Depth::Guards | Depth::Router) {
            self.note_held_back();
            return Box::pin(ready(Err(Reached::stop().into())));
        }
        Box::pin(async move { Ok(routed.await?.map_into_boxed_body()) })
    }
}
