use std::collections::BTreeSet;

use actix_http::Request;
use actix_web::Error;
use actix_web::dev::{Service, ServiceResponse};
use actix_web::http::header::{HeaderName, HeaderValue};

use super::classify::Classifier;
use super::hints::Hints;
use super::prober::Prober;
use super::route::ANY;
use super::{Audit, AuditedRoute};

/// Sets up an [`Audit`].
///
/// A route is named as the table shows it: `"POST /cats/{id}"`, or `"* /files"`. A name that fits no
/// route becomes an unclassified row, so that it cannot outlive its route unnoticed.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct AuditBuilder {
    hints: Hints,
    pub(super) headers: Vec<(HeaderName, HeaderValue)>,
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
}

impl AuditBuilder {
    /// Lets a plain or unclassified route pass [`Audit::assert_covered`].
    pub fn exempt(mut self, route: &str) -> Self {
        self.hints.exempt.insert(route.to_owned());
        self
    }

    /// Sends nothing to a route, which is then unclassified and exempt.
    ///
    /// This is for a plain handler that must not run. One may run if it has an enrolled handler's
    /// name, if an enrolled handler could be mounted in its place, or if it takes any method.
    pub fn skip(mut self, route: &str) -> Self {
        self.hints.skipped.insert(route.to_owned());
        self.exempt(route)
    }

    /// Follows a route to its handler where the audit would hold back. A plain handler there runs.
    pub fn enter(mut self, route: &str) -> Self {
        self.hints.entered.insert(route.to_owned());
        self
    }

    /// Gives the path to request for a pattern, such as `/v/2024` for `/v/{year}`.
    pub fn example(mut self, pattern: &str, path: &str) -> Self {
        self.hints
            .examples
            .insert(pattern.to_owned(), path.to_owned());
        self
    }

    /// Adds a header to every request, to get past a host guard or other middleware.
    pub fn header(mut self, name: HeaderName, value: HeaderValue) -> Self {
        self.headers.push((name, value));
        self
    }

    /// Audits an app from actix's `test::init_service`.
    pub async fn run<S, B>(&self, app: &S) -> Audit
    where
        S: Service<Request, Response = ServiceResponse<B>, Error = Error>,
    {
        let mut routes = match Prober::connect(app, &self.headers).await {
            Ok((prober, routes)) => Classifier::new(&self.hints, &prober, &routes).run().await,
            Err(why) => vec![AuditedRoute::unclassified(ANY, ANY, why)],
        };
        let name = |route: &AuditedRoute| format!("{} {}", route.method, route.path);
        for route in &mut routes {
            route.exempt = self.hints.exempt.contains(&name(route));
        }
        let mounted: BTreeSet<_> = routes.iter().map(name).collect();
        for stale in self.hints.exempt.union(&self.hints.entered) {
            if !mounted.contains(stale) {
                let (method, path) = stale.split_once(' ').unwrap_or(("?", stale));
                let why = "the audit was given this name, but no such route is mounted";
                routes.push(AuditedRoute::unclassified(method, path, why));
            }
        }
        routes.sort_by(|a, b| (&a.path, &a.method).cmp(&(&b.path, &b.method)));
        Audit { routes }
    }
}
