//! What nestguard knows about one request, shared by the middleware, the guards and the extractors.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use actix_web::HttpRequest;
use tokio::sync::oneshot;

use super::authenticate::{Authenticator, NO_AUTHENTICATOR};
use super::identity::Identity;
use super::trial::Trial;
use crate::containment::{Record, Surroundings};
use crate::decision::Decider;
use crate::gate::Rulebook;
use crate::http::Rejection;
use crate::metadata::Target;
use crate::type_info::TypeInfo;

/// The current tenant's id. Extractors that actix polls together wait for one search.
type FoundTenant = Rc<tokio::sync::OnceCell<Result<Option<Record>, Rejection>>>;

/// What kind of route a request is on, as far as is known.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Route {
    /// Nothing has checked it. If that is so to the end, the route is plain.
    #[default]
    Unchecked,
    /// The global guards have had it before routing, on the strength of a route's name.
    GuessedPlain,
    /// The global guards passed as for a plain route, or nestguard itself refused the request.
    Covered,
    /// It reached an enrolled handler's checks, whatever they said.
    Enrolled,
}

pub struct RequestState {
    pub(crate) rulebook: Arc<Rulebook>,
    pub(crate) authenticator: Option<Arc<dyn Authenticator>>,
    identity: RefCell<Option<Identity>>,
    /// Held while authenticating for extractors, which actix polls together.
    pub(crate) turn: tokio::sync::Mutex<()>,
    route: Cell<Route>,
    /// Told when the route is no longer unchecked.
    waiter: Cell<Option<oneshot::Sender<()>>>,
    /// For a guest who was let in for `#[public]` routes: how many of them actix's own guards may
    /// still turn the request away from. After the last, it must go no further.
    pub(crate) chances: Cell<usize>,
    /// A mistake that user code could otherwise swallow, as `Option<CurrentUser>` would.
    fault: RefCell<Option<Rejection>>,
    /// Loaded records, with the path parameter that each came from.
    pub(crate) records: RefCell<Vec<(&'static str, Record)>>,
    /// The records of the handler's `Model` arguments, in their order.
    pub(crate) bound: RefCell<Vec<Record>>,
    tenants: RefCell<Vec<(TypeInfo, FoundTenant)>>,
    /// Made when a gate or an argument that the macros did not see needs it.
    pub(crate) surroundings: RefCell<Option<Arc<Surroundings>>>,
    /// The enrolled handler that the request has reached, whose parents hold its records.
    pub(crate) handler: Cell<Target>,
    pub(crate) trial: Option<Trial>,
}

/// One of the things that `Guards` puts in a request's app data.
pub(crate) fn installed<T: 'static>(request: &HttpRequest) -> Result<&T, Rejection> {
    request.app_data().ok_or_else(|| {
        Rejection::internal(
            "nestguard is not installed around this route; add `.wrap(guards.clone())` to the \
             `App`, outside any `Require`",
        )
    })
}

impl RequestState {
    pub(crate) fn new(
        rulebook: Arc<Rulebook>,
        authenticator: Option<Arc<dyn Authenticator>>,
    ) -> Self {
        Self {
            rulebook,
            authenticator,
            identity: RefCell::default(),
            turn: tokio::sync::Mutex::default(),
            route: Cell::default(),
            waiter: Cell::default(),
            chances: Cell::default(),
            fault: RefCell::default(),
            records: RefCell::default(),
            bound: RefCell::default(),
            tenants: RefCell::default(),
            surroundings: RefCell::default(),
            handler: Cell::new(Target::EMPTY),
            trial: None,
        }
    }

    pub(crate) fn of(request: &HttpRequest) -> Result<&Self, Rejection> {
        installed::<Rc<Self>>(request).map(Rc::as_ref)
    }

    /// Who is asking. This is the one place where authentication starts, and only the first time.
    pub(crate) async fn identity(&self, request: &HttpRequest) -> Identity {
        if let Some(known) = self.known_identity() {
            return known;
        }
        let identity = Identity::from(match &self.authenticator {
            Some(authenticator) => authenticator.find(request).await,
            None => Ok(None),
        });
        self.remember(identity.clone());
        identity
    }

    pub(crate) fn known_identity(&self) -> Option<Identity> {
        self.identity.borrow().clone()
    }

    pub(crate) fn remember(&self, identity: Identity) {
        *self.identity.borrow_mut() = Some(identity);
    }

    /// For a request that has been through the middleware inside `Guards`.
    pub(crate) fn warn_of_a_late_user(&self, request: &HttpRequest) {
        let is_guest = (self.identity.borrow().as_ref()).is_some_and(|it| !it.is_signed_in());
        if is_guest && (self.authenticator.as_ref()).is_some_and(|it| it.came_late(request)) {
            tracing::warn!(
                target: "nestguard",
                "the user was put in the request's extensions after `Identified` had looked, and so \
                 counted as a guest; wrap that middleware after `Guards`, so that it runs first",
            );
        }
    }

    /// The refusal of a guest, unless nobody could be anything else.
    #[cold]
    pub(crate) fn refuse_guest(&self) -> Rejection {
        match self.authenticator {
            Some(_) => Rejection::unauthorized().by(Decider::Authentication),
            None => Rejection::internal(NO_AUTHENTICATOR),
        }
    }

    pub(super) fn tenant(&self, kind: TypeInfo) -> FoundTenant {
        let mut all = self.tenants.borrow_mut();
        if let Some((_, known)) = all.iter().find(|it| it.0 == kind) {
            return Rc::clone(known);
        }
        let new = FoundTenant::default();
        all.push((kind, Rc::clone(&new)));
        new
    }

    pub(crate) fn surroundings(&self) -> Arc<Surroundings> {
        Arc::clone(self.surroundings.borrow_mut().get_or_insert_default())
    }

    pub(crate) fn route(&self) -> Route {
        self.route.get()
    }

    pub(crate) fn set_route(&self, route: Route) {
        self.route.set(route);
        if let Some(waiter) = self.waiter.take() {
            // Nobody may be listening any more.
            let _ = waiter.send(());
        }
    }

    /// Resolves when checks take charge of the request, or with an error if it ends without any.
    pub(crate) fn once_checked(&self) -> oneshot::Receiver<()> {
        let (waiter, checked) = oneshot::channel();
        self.waiter.set(Some(waiter));
        checked
    }

    /// Notes a failure, so that the request fails even if the caller drops the error.
    pub(crate) fn note(&self, rejection: Rejection) -> Rejection {
        if rejection.is_failure() {
            rejection.0.make_due();
            self.fault.borrow_mut().get_or_insert(rejection.clone());
        }
        rejection
    }

    /// Likewise for an authenticator's refusal that no route may take for a guest, such as a ban.
    pub(crate) fn note_unwelcome(&self, identity: &Identity) {
        if let Err(rejection) = identity.clone().admit(true) {
            self.fault.borrow_mut().get_or_insert(rejection);
        }
    }

    pub(crate) fn has_fault(&self) -> bool {
        self.fault.borrow().is_some()
    }

    pub(crate) fn take_fault(&self) -> Result<(), Rejection> {
        self.fault.take().map_or(Ok(()), Err)
    }

    /// Forgets the request.
    pub(crate) fn clear(&self) {
        self.route.set(Route::Unchecked);
        self.waiter.take();
        self.chances.set(0);
        self.handler.set(Target::EMPTY);
        self.identity.take();
        self.fault.take();
        self.records.borrow_mut().clear();
        self.bound.borrow_mut().clear();
        self.surroundings.take();
        self.tenants.borrow_mut().clear();
    }
}
