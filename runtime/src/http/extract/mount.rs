//! What the route macros and controllers call to mount a handler.

use std::rc::Rc;

use actix_web::dev::{AppService, HttpServiceFactory, ServiceRequest, ServiceResponse, fn_service};
use actix_web::http::Method;
use actix_web::{
    Error, FromRequest, Handler, HttpRequest, HttpResponse, Resource, Responder, Route, guard,
};

use super::{Endpoint, marker};
use crate::http::check::Plan;
use crate::metadata::{Declaration, NESTGUARD_HANDLERS, Target};

/// Where one route attribute puts a handler.
#[doc(hidden)]
pub struct At {
    pub path: &'static str,
    pub methods: &'static [&'static str],
    pub name: &'static str,
    /// It has guards of actix's own besides its methods.
    pub conditional: bool,
}

impl At {
    /// The resource that actix's macro would make, before its options.
    #[must_use]
    pub fn resource(&self) -> Resource {
        let resource = Resource::new(self.path).name(self.name);
        let methods = self
            .methods
            .iter()
            .filter_map(|it| it.parse::<Method>().ok());
        let mut guards = methods.map(guard::Method);
        match (guards.next(), self.methods.len()) {
            (Some(only), 1) => resource.guard(only),
            (Some(first), _) => resource.guard(guards.fold(guard::Any(first), guard::AnyGuard::or)),
            (None, _) => resource.guard(guard::fn_guard(|_| false)),
        }
    }

    /// Registers a service that is at these places, with their markers if it is `public`.
    pub fn mount(
        places: &[Self],
        public: bool,
        service: impl HttpServiceFactory,
        config: &mut AppService,
    ) {
        let marked = if public { places } else { &[] };
        Self::mark(marked, config);
        service.register(config);
        Self::back(marked, config);
    }

    fn mark(places: &[Self], config: &mut AppService) {
        for at in places {
            for method in at.methods {
                marker::marker(at.path, method, at.name).register(config);
            }
        }
    }

    fn back(places: &[Self], config: &mut AppService) {
        for at in places.iter().filter(|at| at.conditional) {
            marker::backstop(at.path, at.methods, at.name).register(config);
        }
    }
}

impl Endpoint {
    /// A route to a free function, behind its checks.
    pub fn route<F, Arguments>(&'static self, handler: F) -> Route
    where
        F: Handler<Arguments, Output: Responder>,
        Arguments: FromRequest + 'static,
    {
        let call = move |arguments| handler.call(arguments);
        #[cfg(debug_assertions)]
        let call = erased(Rc::new(move |arguments| Box::pin(call(arguments))));
        self.route_to(call)
    }

    fn route_to<Arguments: FromRequest + 'static, Answer: Future<Output: Responder> + 'static>(
        &'static self,
        handler: impl Fn(Arguments) -> Answer + Clone + 'static,
    ) -> Route {
        Route::new().service(fn_service(move |request: ServiceRequest| {
            let (handler, (request, mut payload)) = (handler.clone(), request.into_parts());
            async move {
                let response = match self.admit(&request, &mut payload).await {
                    Ok(arguments) => respond(handler(arguments).await, &request),
                    Err(refusal) => HttpResponse::from_error(refusal),
                };
                Ok::<_, Error>(ServiceResponse::new(request, response))
            }
        }))
    }

    /// The same for a controller's method, whose answer may borrow from the controller.
    pub fn route_with<Arguments: FromRequest + 'static>(
        &'static self,
        handler: impl AsyncFn(Arguments, &HttpRequest) -> HttpResponse + 'static,
    ) -> Route {
        let handler = Rc::new(handler);
        Route::new().service(fn_service(move |request: ServiceRequest| {
            let handler = Rc::clone(&handler);
            async move {
                let (request, mut payload) = request.into_parts();
                let response = match self.admit(&request, &mut payload).await {
                    Ok(arguments) => handler(arguments, &request).await,
                    Err(refusal) => HttpResponse::from_error(refusal),
                };
                Ok::<_, Error>(ServiceResponse::new(request, response))
            }
        }))
    }
}

#[cfg(debug_assertions)]
type Boxed<T> = std::pin::Pin<Box<dyn Future<Output = T>>>;

/// One type for all handlers with a signature, so that their service is compiled once. That takes a
/// third off a build, and adds 230 instructions to a request, so only debug builds do it.
#[cfg(debug_assertions)]
fn erased<A, T>(call: Rc<dyn Fn(A) -> Boxed<T>>) -> impl Fn(A) -> Boxed<T> + Clone {
    move |arguments| call(arguments)
}

#[doc(hidden)]
pub fn respond(answer: impl Responder, request: &HttpRequest) -> HttpResponse {
    answer.respond_to(request).map_into_boxed_body()
}

/// Whether a module controller's handler is public. actix's macros hide a handler's `Endpoint`
/// inside a function, so it is looked up.
#[doc(hidden)]
#[must_use]
pub fn is_public_in(controller: &'static Declaration, name: &str) -> bool {
    let mut handlers = NESTGUARD_HANDLERS.iter().map(|it| Target::of(it.0));
    let found = handlers.find(|it| it.controller() == Target::of(controller) && it.name() == name);
    found.is_some_and(|handler| Plan::of(handler).public)
}
