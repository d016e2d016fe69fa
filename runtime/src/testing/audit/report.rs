use std::fmt;

use serde::Serialize;

use super::AuditedRoute;
use super::table::Table;

/// Every route of an app with what it enforces, by path and method.
///
/// It prints as a table and serializes as a list, and both are stable enough for a snapshot.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Audit {
    pub(super) routes: Vec<AuditedRoute>,
}

impl Audit {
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

    /// Asserts that each route is enrolled, behind `deny_guests` or a `Require`, open or exempted.
    ///
    /// # Panics
    ///
    /// With every route that is not.
    #[track_caller]
    pub fn assert_covered(&self) {
        let open: Vec<_> = self.routes.iter().filter(|it| !it.is_covered()).collect();
        assert!(
            open.is_empty(),
            "these routes have no rule that the audit can see, or are misrouted:\n\n{}\nFollow \
             the note, use `.deny_guests()`, put a rule, `#[guarded]` or \
             `#[public]` on the handler, wrap the route in `Require`, or name it in \
             `Audit::builder().exempt(\"METHOD /path\")`.",
            Table(&open),
        );
    }
}

impl fmt::Display for Audit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Table(&self.routes.iter().collect::<Vec<_>>()).fmt(f)
    }
}
