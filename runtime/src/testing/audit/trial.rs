//! Fills the access table. A probe fetches a request as each route would see it, and the route's
//! checks then run on that, so that no handler can.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use actix_http::Request;
use actix_web::dev::{Service, ServiceResponse};
use actix_web::{Error, HttpRequest};

use super::access::{Access, AccessTable, Row};
use super::prober::{Prober, UNUSED_METHOD};
use super::route::{ANY, Way};
use super::{Audit, AuditBuilder, AuditedRoute};
use crate::Principal;
use crate::http::Rejection;
use crate::http::check::{Pipeline, Plan};
use crate::http::door::Lookout;
use crate::http::middleware::Config;
use crate::http::middleware::probe::Depth;
use crate::http::request::{Acting, RequestState, Trial};

/// Names the users of an [`AccessTable`]. Made by [`Audit::access`].
#[must_use]
pub struct AccessAudit<'a, S> {
    app: &'a S,
    audit: AuditBuilder,
    /// `None` is a guest.
    users: Vec<(String, Option<Acting>)>,
}

impl Audit {
    /// Asks who can reach what, in an app from actix's `test::init_service`.
    ///
    /// The real guards and rules run, with no authenticator. No record is loaded for a handler, and
    /// no handler runs but those that [`Audit::of`] may run. The path's values are made up: a guard
    /// that reads one with `ctx.param` depends on the record, and one that reads `match_info()` is
    /// taken at its word.
    pub fn access<S>(app: &S) -> AccessAudit<'_, S> {
        Self::builder().access(app)
    }
}

impl AuditBuilder {
    /// [`Audit::access`], with this help for routes that are hard to reach.
    pub fn access<S>(self, app: &S) -> AccessAudit<'_, S> {
        AccessAudit {
            app,
            audit: self,
            users: Vec::new(),
        }
    }
}

impl<S, B> AccessAudit<'_, S>
where
    S: Service<Request, Response = ServiceResponse<B>, Error = Error>,
{
    /// Adds the column `guest`.
    pub fn guest(mut self) -> Self {
        self.users.push(("guest".to_owned(), None));
        self
    }

    /// Adds a column for this user.
    pub fn user(mut self, name: &str, user: impl Principal) -> Self {
        self.users.push((name.to_owned(), Some(Acting::new(user))));
        self
    }

    /// Tries each route as each user.
    pub async fn run(self) -> AccessTable {
        let audit = self.audit.run(self.app).await;
        let prober = Prober::connect(self.app, &self.audit.headers).await.ok();
        let mut routes = Vec::new();
        for route in audit.routes() {
            let mut access = Vec::new();
            for (_, user) in &self.users {
                let found = match &prober {
                    Some((prober, _)) => try_as(user.clone(), route, prober).await,
                    None => None,
                };
                access.push(found.unwrap_or(Access::Unknown));
            }
            routes.push(Row {
                method: route.method.clone(),
                path: route.path.clone(),
                access,
            });
        }
        AccessTable {
            users: self.users.into_iter().map(|(name, _)| name).collect(),
            routes,
        }
    }
}

async fn try_as<S, B>(
    user: Option<Acting>,
    route: &AuditedRoute,
    prober: &Prober<'_, S>,
) -> Option<Access>
where
    S: Service<Request, Response = ServiceResponse<B>, Error = Error>,
{
    let (config, way) = (prober.guards.as_ref()?, route.way.as_ref()?);
    if !route.summary.as_ref()?.mistakes.is_empty() {
        return Some(Access::Refused(500));
    }
    let mut state = RequestState::new(Arc::clone(&config.rulebook), config.authenticator.clone());
    state.trial = Some(Trial::default());
    match user {
        Some(user) => user.act(&state),
        None => state.remember(Ok(None).into()),
    }
    let state = Rc::new(state);

    let method = if route.method == ANY {
        UNUSED_METHOD
    } else {
        &route.method
    };
    let depth = if route.target.is_empty() {
        Depth::Guards
    } else {
        Depth::Handler
    };
    let request = prober
        .capture((method, &way.path), depth, Rc::clone(&state))
        .await?;
    let checked = check(&request, &state, config, route, way).await;
    let trial = state.trial.as_ref()?;
    Some(match checked {
        Err(rejection) => Access::Refused(rejection.status().as_u16()),
        Ok(()) if trial.assumed.get() => Access::DependsOnRecord,
        Ok(()) => Access::Allowed,
    })
}

/// Everything that a real request meets, from the outside in.
async fn check(
    request: &HttpRequest,
    state: &RequestState,
    config: &Config,
    route: &AuditedRoute,
    way: &Way,
) -> Result<(), Rejection> {
    let Config { door, plain, .. } = config;
    if door.is_in_use() {
        door.admit(request, state, plain, &Lookout::default())
            .await?;
    }
    let is_plain = route.target.is_empty();
    if is_plain && plain.are_guarded(request) {
        plain.check(request, state).await?;
    }
    for plan in &way.requires {
        Pipeline {
            request,
            state,
            globals: &[],
            plan,
        }
        .run()
        .await?;
    }
    if !is_plain {
        let plan = &Plan::of(route.target);
        Pipeline {
            request,
            state,
            globals: &config.globals.0,
            plan,
        }
        .run()
        .await?;
    }
    Ok(())
}

impl<S> fmt::Debug for AccessAudit<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AccessAudit").finish_non_exhaustive()
    }
}
