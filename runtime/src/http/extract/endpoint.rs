//! An enrolled handler's way in: its checks, and only then its extractors.

use std::rc::Rc;
use std::sync::Arc;

use actix_web::dev::Payload;
use actix_web::{Error, FromRequest, HttpRequest};
use once_cell::sync::OnceCell;

use crate::http::Rejection;
use crate::http::check::{Globals, Pipeline, Plan};
use crate::http::request::{RequestState, Route, installed};
use crate::metadata::{Declaration, Target};

/// All that an enrolled handler needs of `Guards`, for one look-up in the app data.
pub(crate) struct Entrance {
    pub state: Rc<RequestState>,
    pub globals: Arc<Globals>,
}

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

    fn plan(&'static self) -> &'static Plan {
        self.plan
            .get_or_init(|| Plan::of(Target::of(&self.declaration)))
    }

    pub fn is_public(&'static self) -> bool {
        self.plan().public
    }

    /// The handler's arguments, if the request may have them.
    pub(super) async fn admit<Arguments: FromRequest>(
        &'static self,
        request: &HttpRequest,
        payload: &mut Payload,
    ) -> Result<Arguments, Error> {
        let pipeline = self.enter(request)?;
        if !pipeline.state.knows_identity() {
            pipeline.state.authenticate(request).await;
        }
        if let Some(rest) = pipeline.start(pipeline.plan.public).map_err(response_of)? {
            rest.await.map_err(response_of)?;
        }
        let arguments = Arguments::from_request(request, payload).await;
        pipeline.state.take_fault()?;
        arguments.map_err(Into::into)
    }

    /// Not generic, so that it is compiled once rather than for each handler.
    #[inline] // This saves 25 instructions in a request.
    fn enter<'a>(&'static self, request: &'a HttpRequest) -> Result<Pipeline<'a>, Rejection> {
        let handler = Target::of(&self.declaration);
        #[cfg(feature = "testing")]
        super::Reached::note(handler, request)?;
        let Entrance { state, globals } = installed(request)
            .map_err(|it| Rejection::internal(format!("{handler}: {}", it.0.take_over())))?;
        if state.route() == Route::GuessedPlain {
            warn_of_wrong_guess(request, handler);
        }
        state.set_route(Route::Enrolled);
        state.handler.set(handler);
        state.bound.borrow_mut().clear();
        Ok(Pipeline {
            request,
            state,
            globals: &globals.0,
            plan: self.plan(),
        })
    }
}

fn response_of(rejection: Rejection) -> Error {
    Rejection(rejection.0.direct(true)).into()
}

#[cold]
fn warn_of_wrong_guess(request: &HttpRequest, handler: Target) {
    tracing::warn!(
        target: "nestguard",
        route = request.resource_map().match_name(request.match_info().as_str()),
        handler = handler.to_string(),
        "this write was first checked as a plain route, since its path resolves to a route name \
         that no enrolled handler has; give the route its handler's name, or use `.deny_guests()` \
         in place of a global `AuthGuard`, since `.public_path(..)` would open every plain route at \
         its path",
    );
}
