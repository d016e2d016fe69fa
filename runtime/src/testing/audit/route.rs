//! One row of an audit.

use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use crate::Target;
use crate::http::check::Plan;
use crate::route_table::Summary;

/// The method of a route that takes any, or whose method is not known.
pub(super) const ANY: &str = "*";

/// What stands between a request and a route's handler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Coverage {
    /// The handler has a nestguard attribute or a controller.
    Enrolled,
    /// A `Require` is around the route, and no enrolled handler was seen in it.
    Required,
    /// The route is under a `public_path`, and no enrolled handler was seen in it.
    PublicPath,
    /// Nothing but the global guards, which may run after the handler.
    Plain,
    /// The audit could not tell; [`AuditedRoute::note`] says why.
    Unclassified,
    /// `deny_guests` keeps guests from the route, and no enrolled handler was seen in it.
    SignedIn,
    /// `open` names the route, and no enrolled handler was seen in it.
    Open,
    /// The route is meant for guests, but none can reach it, or one may end at another route. Or a
    /// rule needs a path parameter that the route lacks. [`AuditedRoute::note`] says why.
    Misrouted,
}

/// One method of one mounted path.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct AuditedRoute {
    pub(super) method: String,
    pub(super) path: String,
    pub(super) coverage: Coverage,
    handler: Option<String>,
    location: Option<String>,
    public: bool,
    global_guards: Vec<String>,
    rules: Vec<String>,
    pub(super) exempt: bool,
    pub(super) note: Option<String>,
    #[serde(skip)]
    pub(super) target: Target,
    #[serde(skip)]
    pub(super) summary: Option<Summary>,
    /// For a route that takes any method, and is open to only some.
    #[serde(skip)]
    pub(super) open_summary: Option<Summary>,
    #[serde(skip)]
    pub(super) way: Option<Way>,
}

/// How a probe got to a route.
#[derive(Clone)]
pub(super) struct Way {
    pub path: String,
    pub requires: Vec<Arc<Plan>>,
}

impl PartialEq for Way {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path
    }
}

impl fmt::Debug for Way {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.fmt(f)
    }
}

impl AuditedRoute {
    pub(super) fn unclassified(method: &str, path: &str, why: impl Into<String>) -> Self {
        Self {
            method: method.to_owned(),
            path: path.to_owned(),
            coverage: Coverage::Unclassified,
            handler: None,
            location: None,
            public: false,
            global_guards: Vec::new(),
            rules: Vec::new(),
            exempt: false,
            note: Some(why.into()),
            target: Target::EMPTY,
            summary: None,
            open_summary: None,
            way: None,
        }
    }

    pub(super) fn new(
        method: &str,
        path: &str,
        coverage: Coverage,
        target: Target,
        summary: Summary,
    ) -> Self {
        let handler = Some(target).filter(|target| !target.is_empty());
        let mistake = summary.mistakes.first().cloned();
        Self {
            coverage: if mistake.is_some() {
                Coverage::Misrouted
            } else {
                coverage
            },
            handler: handler.map(|it| it.to_string()),
            location: handler.map(|it| format!("{}:{}", it.file().replace('\\', "/"), it.line())),
            public: summary.public,
            global_guards: summary.globals.clone(),
            rules: summary.rules.clone(),
            note: mistake,
            target,
            summary: Some(summary),
            ..Self::unclassified(method, path, "")
        }
    }

    /// What it enforces for a method that `.open(..)` names, or does not.
    #[cfg(feature = "openapi")]
    pub(crate) fn summary(&self, open: bool) -> Option<&Summary> {
        let own = self.open_summary.as_ref().filter(|_| open);
        own.or(self.summary.as_ref())
    }

    /// The method, or `*` for any.
    #[must_use]
    pub fn method(&self) -> &str {
        &self.method
    }

    /// The full pattern, such as `/api/cats/{id}`.
    #[must_use]
    pub fn path(&self) -> &str {
        &self.path
    }

    /// What protects it.
    #[must_use]
    pub fn coverage(&self) -> Coverage {
        self.coverage
    }

    /// An enrolled handler's full name, such as `app::cats::create`.
    #[must_use]
    pub fn handler(&self) -> Option<&str> {
        self.handler.as_deref()
    }

    /// An enrolled handler's file and line, such as `src/cats.rs:12`.
    #[must_use]
    pub fn location(&self) -> Option<&str> {
        self.location.as_deref()
    }

    /// Whether it is `#[public]`, `open` or under a `public_path`, with no `Require` around it.
    #[must_use]
    pub fn is_public(&self) -> bool {
        self.public
    }

    /// What applies to every route, in order: `before_routing` guards, `signed in` for
    /// `deny_guests`, and the global guards.
    #[must_use]
    pub fn global_guards(&self) -> &[String] {
        &self.global_guards
    }

    /// The rules of each `Require`, the controller and the handler, in the order in which they run.
    #[must_use]
    pub fn rules(&self) -> &[String] {
        &self.rules
    }

    /// What the audit could not find out, and what would help.
    #[must_use]
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// Whether it passes [`Audit::assert_covered`](super::Audit::assert_covered).
    #[must_use]
    pub fn is_covered(&self) -> bool {
        self.exempt
            || !matches!(
                self.coverage,
                Coverage::Plain | Coverage::Unclassified | Coverage::Misrouted
            )
    }
}
