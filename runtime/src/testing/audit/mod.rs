//! The route audit: list the app's routes, then ask each where it leads.

mod builder;
mod classify;
mod listing;
mod prober;
mod resources;
mod route;
mod sample;
mod table;
mod verdict;

use actix_http::Request;
use actix_web::Error;
use actix_web::dev::{Service, ServiceResponse};
use serde::Serialize;

pub use builder::AuditBuilder;
pub use route::{AuditedRoute, Coverage};

/// Every route of an app with what it enforces, by path and method.
///
/// It prints as a table and serializes as a list, and both are stable enough for a snapshot.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Audit {
    routes: Vec<AuditedRoute>,
}

impl Audit {
    /// Audits an app from actix's `test::init_service`.
    ///
    /// No authenticator, guard, policy or enrolled handler runs. Other middleware does, and so may
    /// a plain handler that cannot be told from an enrolled one: see [`AuditBuilder::skip`].
    pub async fn of<S, B>(app: &S) -> Self
    where
        S: Service<Request, Response = ServiceResponse<B>, Error = Error>,
    {
        Self::builder().run(app).await
    }

    /// An audit with exemptions, or with help for routes that are hard to reach.
    pub fn builder() -> AuditBuilder {
        AuditBuilder::default()
    }

    /// The routes, by path and method.
    #[must_use]
    pub fn routes(&self) -> &[AuditedRoute] {
        &self.routes
    }

    /// The route with this method and this pattern, such as `"GET"` and `"/cats/{id}"`.
    #[must_use]
    pub fn route(&self, method: &str, path: &str) -> Option<&AuditedRoute> {
        let mut routes = self.routes.iter();
        routes.find(|route| route.method() == method && route.path() == path)
    }

    /// Asserts that each route is enrolled, behind a `Require`, under a `public_path` or exempted.
    ///
    /// # Panics
    ///
    /// With every route that is not.
    #[track_caller]
    pub fn assert_covered(&self) {
        let open: Vec<_> = self.routes.iter().filter(|it| !it.is_covered()).collect();
        assert!(
            open.is_empty(),
            "these routes have no rule that the audit can see:\n\n{}\nPut a rule, `#[guarded]` or \
             `#[public]` on the handler, wrap the route in `Require`, or name it in \
             `Audit::builder().exempt(\"METHOD /path\")`.",
            table::Table(&open),
        );
    }
}
