//! `Guards` as middleware. It gives each request its state, and sees each response out.

use std::fmt;
use std::future::{Ready, ready};
use std::rc::Rc;
use std::sync::Arc;

use actix_web::Error;
use actix_web::body::MessageBody;
use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform, forward_ready};

use super::pool::Pool;
#[cfg(feature = "testing")]
use super::probe::Probe;
use super::serving::Serving;
use super::{Config, way};
use crate::gate::{Gate, Guest};
#[cfg(feature = "testing")]
use crate::http::request::Acting;
use crate::http::{Rejection, plain};

/// The whole set-up, as middleware. Build it once, and give each worker a clone.
///
/// ```standalone_crate
/// use actix_web::{App, HttpRequest};
/// use nestguard::prelude::*;
///
/// #[derive(Principal)]
/// struct User {
///     #[principal(roles)]
///     roles: Vec<String>,
/// }
///
/// async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
///     // Check a token or a session here.
///     Ok(None)
/// }
///
/// let guards = Guards::builder().authenticate(identify).deny_guests().build()?;
/// let app = App::new().wrap(guards.clone());
/// # Ok::<(), nestguard::BuildError>(())
/// ```
///
/// Wrap it first, so that it is the innermost of the app's middleware: CORS, logging and sessions
/// then run around it and see its refusals.
#[derive(Clone)]
pub struct Guards(pub(crate) Arc<Config>);

impl Guards {
    /// The gate, for use outside a request. It asks for a guest until [`Gate::for_user`].
    #[must_use]
    pub fn gate(&self) -> Gate {
        Gate::new(Arc::clone(&self.0.rulebook), Arc::new(Guest::default()))
    }
}

impl fmt::Debug for Guards {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Guards").finish_non_exhaustive()
    }
}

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
    type Future = Serving<S>;

    forward_ready!(inner);

    fn call(&self, mut request: ServiceRequest) -> Self::Future {
        #[cfg(feature = "testing")]
        if let Some(probe) = Probe::on(request.request()) {
            let config = Arc::clone(&self.pool.config);
            return Serving::detour(probe.at_guards(config, &*self.inner, request));
        }
        if let Some(outer) = request.app_data::<Arc<Config>>() {
            if Arc::ptr_eq(outer, &self.pool.config) {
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
        let Config { door, plain, .. } = &*self.pool.config;
        let is_guarded = plain.are_guarded(request.request());
        if is_guarded {
            plain::hold_back_messages(&mut request, &state);
        }
        if !(door.is_in_use() || is_guarded && plain.is_write_to_check_first(request.request())) {
            let response = self.inner.call(request);
            return Serving::Direct {
                response,
                state: Some(state),
            };
        }
        let inner = Rc::clone(&self.inner);
        if door.is_in_use() {
            return Serving::AtTheDoor {
                held: Some((inner, request, state)),
            };
        }
        Serving::detour(async move { way::checked_first(&*inner, request, state).await })
    }
}
