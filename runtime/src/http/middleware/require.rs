use std::fmt;
use std::future::{Ready, ready};
use std::rc::Rc;
use std::sync::Arc;

use actix_web::body::MessageBody;
use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform, forward_ready};
use actix_web::{Error, HttpRequest};

use super::Config;
use super::unshared::{ensure_routable, routing};
use super::way::Outcome;
use crate::ability::ActionName;
use crate::http::check::rule::{AnyRole, Can, CanArgument, Need, PanelRule, Rule, ScopeRule};
use crate::http::check::{Pipeline, Plan, describe};
use crate::http::request::{RequestState, Route, installed};
use crate::http::{LocalFuture, Rejection};
use crate::listed::Listed;
use crate::{Arguments, Panel, Permission, Role};

/// A rule as middleware, for a scope, a resource or a third-party service.
///
/// It checks before anything inside runs. Nothing inside can opt out, not even a `#[public]`
/// handler. [`Guards`](crate::Guards) must be further out.
///
/// The global guards go first. For a read of a route that has an enrolled handler's name, they are
/// left to that handler; if it is a plain namesake, they run before its response leaves.
///
/// ```
/// use actix_web::web;
/// use nestguard::Require;
///
/// let admin = web::scope("/admin")
///     .wrap(Require::roles(["admin"]))
///     .route("/flush", web::post().to(async || "flushed"));
/// ```
#[derive(Clone)]
pub struct Require(pub(crate) Arc<Plan>);

impl Require {
    /// Any signed-in user.
    #[must_use]
    pub fn authenticated() -> Self {
        Self::of(vec![Rule::SignedIn])
    }

    /// Any of the roles. With none, the app does not start.
    pub fn roles(roles: impl IntoIterator<Item: Role>) -> Self {
        let names = roles.into_iter().map(describe::role).collect();
        Self::of(vec![Rule::Roles(AnyRole(names))])
    }

    /// All of the permissions. With none, the app does not start.
    pub fn permissions(permissions: impl IntoIterator<Item: Permission>) -> Self {
        let needs = permissions.into_iter().map(Need::one).collect();
        Self::of(vec![Rule::Permissions(Need::All(needs))])
    }

    /// A token with all of the scopes. With none, the app does not start.
    pub fn scopes(scopes: impl IntoIterator<Item: Into<String>>) -> Self {
        let needs = scopes.into_iter().map(|it| Need::One(it.into())).collect();
        Self::of(vec![Rule::Scopes(ScopeRule(Need::All(needs)))])
    }

    /// A yes from the gate, about nothing (`()`) or about a type.
    pub fn can(action: impl ActionName, arguments: impl Arguments<'static>) -> Self {
        let arguments = arguments.erase();
        let can = Can {
            action: action.action_name().to_owned(),
            policy: None,
            arguments: arguments.iter().copied().map(CanArgument::fixed).collect(),
        };
        Self::of(vec![Rule::MayAsk(can.clone()), Rule::Can(can)])
    }

    /// Admission to the panel.
    pub fn panel(panel: impl Panel) -> Self {
        Self::of(vec![Rule::Panel(PanelRule::new(panel))])
    }

    fn of(rules: Vec<Rule>) -> Self {
        Self(Arc::new(Plan::alone("Require", rules)))
    }

    fn is_empty(&self) -> bool {
        self.0.rules.iter().any(|rule| match rule {
            Rule::Roles(roles) => roles.0.is_empty(),
            Rule::Permissions(need) | Rule::Scopes(ScopeRule(need)) => need.names().is_empty(),
            _ => false,
        })
    }
}

impl fmt::Debug for Require {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Require({})", Listed(self.0.listed()))
    }
}

impl<S, B> Transform<S, ServiceRequest> for Require
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error> + 'static,
    B: MessageBody + 'static,
{
    type Response = ServiceResponse;
    type Error = Error;
    type Transform = RequireService<S>;
    type InitError = ();
    type Future = Ready<Result<Self::Transform, ()>>;

    fn new_transform(&self, service: S) -> Self::Future {
        if self.is_empty() {
            tracing::error!(target: "nestguard", "{self:?} has an empty list; name at least one");
            return ready(Err(()));
        }
        ready(Ok(RequireService {
            inner: Rc::new(service),
            plan: Arc::clone(&self.0),
        }))
    }
}

pub struct RequireService<S> {
    inner: Rc<S>,
    plan: Arc<Plan>,
}

impl<S, B> Service<ServiceRequest> for RequireService<S>
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error> + 'static,
    B: MessageBody + 'static,
{
    type Response = ServiceResponse;
    type Error = Error;
    type Future = LocalFuture<'static, Outcome>;

    forward_ready!(inner);

    fn call(&self, mut request: ServiceRequest) -> Self::Future {
        #[cfg(feature = "testing")]
        if let Some(probe) = super::probe::Probe::on(request.request()) {
            return probe.at_require(Arc::clone(&self.plan), &*self.inner, request);
        }
        let (inner, plan) = (Rc::clone(&self.inner), Arc::clone(&self.plan));
        Box::pin(async move {
            let checked = check(request.request(), &plan).await;
            // With no path left, routing may have ended, and then a clone does no harm.
            let is_unrouted = !request.match_info().unprocessed().is_empty();
            let routable = |()| {
                if is_unrouted {
                    ensure_routable(&mut request)
                } else {
                    Ok(())
                }
            };
            match checked.and_then(routable) {
                Ok(()) if is_unrouted => Ok(inner.call(request).await?.map_into_boxed_body()),
                Ok(()) => Ok(routing(|| inner.call(request))?
                    .await?
                    .map_into_boxed_body()),
                Err(rejection) => Ok(request.error_response(rejection)),
            }
        })
    }
}

async fn check(request: &HttpRequest, plan: &Plan) -> Result<(), Rejection> {
    let state = RequestState::of(request)?;
    let routes = &installed::<Arc<Config>>(request)?.plain;
    let covers = routes.are_owed_at_require(request, state);
    let pipeline = Pipeline {
        request,
        state,
        globals: if covers { &routes.globals } else { &[] },
        plan,
    };
    let result = pipeline.run().await;
    if covers || result.is_err() {
        state.set_route(Route::Covered);
    }
    result
}
