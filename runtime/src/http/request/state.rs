//! What nestguard knows about one request, shared by the middleware, the guards and the extractors.

use std::cell::{Cell, RefCell, RefMut};
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Poll, ready};

use actix_web::HttpRequest;
use tokio::sync::oneshot;

use super::authenticate::{Authenticator, NO_AUTHENTICATOR};
use super::finder::Finder;
use super::identity::Identity;
use super::trial::Trial;
use crate::containment::{Record, Surroundings};
use crate::decision::Decider;
use crate::gate::{Asker, Rulebook};
use crate::http::Rejection;
use crate::metadata::Target;
use crate::principal::Principal;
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
    finder: Option<RefCell<Box<dyn Finder>>>,
    identity: RefCell<Option<Identity>>,
    /// Held while authenticating for extractors, which actix polls together.
    pub(crate) turn: tokio::sync::Mutex<()>,
    route: Cell<Route>,
    /// For a guest who was let in for `#[public]` routes: how many of them actix's own guards may
    /// still turn the request away from. After the last, it must go no further.
    pub(crate) chances: Cell<usize>,
    /// Loaded records, with the path parameter that each came from.
    pub(crate) records: RefCell<Vec<(&'static str, Record)>>,
    /// The records of the handler's `Model` arguments, in their order.
    pub(crate) bound: RefCell<Vec<Record>>,
    /// The enrolled handler that the request has reached, whose parents hold its records.
    pub(crate) handler: Cell<Target>,
    rare: RefCell<Option<Box<Rare>>>,
    pub(crate) trial: Option<Trial>,
}

/// What most requests never need, and so need not clear.
#[derive(Default)]
struct Rare {
    /// Told when the route is no longer unchecked.
    waiter: Option<oneshot::Sender<()>>,
    /// A mistake that user code could otherwise swallow, as `Option<CurrentUser>` would.
    fault: Option<Rejection>,
    tenants: Vec<(TypeInfo, FoundTenant)>,
    surroundings: Option<Arc<Surroundings>>,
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
            finder: authenticator.clone().map(|it| RefCell::new(it.finder())),
            authenticator,
            identity: RefCell::default(),
            turn: tokio::sync::Mutex::default(),
            route: Cell::default(),
            chances: Cell::default(),
            records: RefCell::default(),
            bound: RefCell::default(),
            handler: Cell::new(Target::EMPTY),
            rare: RefCell::default(),
            trial: None,
        }
    }

    pub(crate) fn of(request: &HttpRequest) -> Result<&Self, Rejection> {
        installed::<Rc<Self>>(request).map(Rc::as_ref)
    }

    /// This is the one place where authentication runs, and only until it has an answer.
    pub(crate) fn authenticate<'a>(&'a self, request: &'a HttpRequest) -> Authenticating<'a> {
        Authenticating {
            state: self,
            request,
            is_running: false,
        }
    }

    /// A caller that gives up must [stop](Self::stop_authenticating) it.
    #[inline] // With the others in this file, it saves 37 instructions in a request.
    pub(crate) fn poll_authentication(
        &self,
        request: &HttpRequest,
        cx: &mut Context<'_>,
    ) -> Poll<()> {
        if let Some(finder) = self.finder.as_ref().filter(|_| !self.knows_identity()) {
            let found = match finder.try_borrow_mut() {
                Ok(mut finder) => ready!(finder.poll(request, cx)),
                Err(_) => Err(Rejection::internal(
                    "the authenticator asks who the user is; remove that extractor from it",
                )),
            };
            self.remember(found.into());
        }
        Poll::Ready(())
    }

    /// Lets go of the request, which a running authenticator holds.
    #[cold]
    pub(crate) fn stop_authenticating(&self) {
        if let Some(Ok(mut finder)) = self.finder.as_ref().map(RefCell::try_borrow_mut) {
            finder.cancel();
        }
    }

    /// Who is asking.
    pub(crate) async fn identity(&self, request: &HttpRequest) -> Identity {
        self.authenticate(request).await;
        self.with_identity(Identity::clone)
    }

    /// Whether somebody is known to be signed in, and passes the test.
    #[inline]
    pub(crate) fn user_is(&self, test: impl FnOnce(&dyn Principal) -> bool) -> bool {
        self.identity
            .borrow()
            .as_ref()
            .and_then(Identity::user)
            .is_some_and(test)
    }

    /// [`Identity::admit`], once authentication is over.
    pub(crate) fn admit(&self, guests: bool) -> Result<Arc<dyn Asker>, Rejection> {
        self.with_identity(|it| it.admit(guests))
    }

    /// With no authenticator, everybody is a guest.
    fn with_identity<T>(&self, read: impl FnOnce(&Identity) -> T) -> T {
        read(
            self.identity
                .borrow_mut()
                .get_or_insert_with(|| Ok(None).into()),
        )
    }

    #[inline]
    pub(crate) fn knows_identity(&self) -> bool {
        self.identity.borrow().is_some()
    }

    pub(crate) fn known_identity(&self) -> Option<Identity> {
        self.identity.borrow().clone()
    }

    #[inline]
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
        let all = &mut self.rare().tenants;
        if let Some((_, known)) = all.iter().find(|it| it.0 == kind) {
            return Rc::clone(known);
        }
        let new = FoundTenant::default();
        all.push((kind, Rc::clone(&new)));
        new
    }

    pub(crate) fn surroundings(&self) -> Arc<Surroundings> {
        Arc::clone(self.rare().surroundings.get_or_insert_default())
    }

    pub(crate) fn route(&self) -> Route {
        self.route.get()
    }

    pub(crate) fn set_route(&self, route: Route) {
        self.route.set(route);
        if let Some(waiter) = self.take_rare(|it| it.waiter.take()) {
            // Nobody may be listening any more.
            let _ = waiter.send(());
        }
    }

    /// Resolves when checks take charge of the request, or with an error if it ends without any.
    pub(crate) fn once_checked(&self) -> oneshot::Receiver<()> {
        let (waiter, checked) = oneshot::channel();
        self.rare().waiter = Some(waiter);
        checked
    }

    /// Notes a failure, so that the request fails even if the caller drops the error.
    pub(crate) fn note(&self, rejection: Rejection) -> Rejection {
        if rejection.is_failure() {
            rejection.0.make_due();
            self.rare().fault.get_or_insert(rejection.clone());
        }
        rejection
    }

    /// Likewise for an authenticator's refusal that no route may take for a guest, such as a ban.
    pub(crate) fn note_unwelcome(&self, identity: &Identity) {
        if let Err(rejection) = identity.admit(true) {
            self.rare().fault.get_or_insert(rejection);
        }
    }

    #[inline]
    pub(crate) fn has_fault(&self) -> bool {
        self.rare
            .borrow()
            .as_ref()
            .is_some_and(|it| it.fault.is_some())
    }

    #[inline]
    pub(crate) fn take_fault(&self) -> Result<(), Rejection> {
        self.take_rare(|it| it.fault.take()).map_or(Ok(()), Err)
    }

    fn rare(&self) -> RefMut<'_, Rare> {
        RefMut::map(self.rare.borrow_mut(), |it| {
            &mut **it.get_or_insert_default()
        })
    }

    fn take_rare<T>(&self, take: impl FnOnce(&mut Rare) -> Option<T>) -> Option<T> {
        take(self.rare.borrow_mut().as_mut()?)
    }

    /// Whether a request has left anything behind.
    #[inline]
    pub(crate) fn is_used(&self) -> bool {
        self.route() != Route::Unchecked
            || self.knows_identity()
            || self.rare.borrow().is_some()
            || !self.records.borrow().is_empty()
    }

    /// Lets go of all that the request brought.
    pub(crate) fn clear(&self) {
        self.route.set(Route::Unchecked);
        self.chances.set(0);
        self.handler.set(Target::EMPTY);
        self.rare.take();
        if self.identity.take().is_none() {
            self.stop_authenticating();
        }
        // Each bound record is among the loaded ones.
        if !self.records.borrow().is_empty() {
            self.records.borrow_mut().clear();
            self.bound.borrow_mut().clear();
        }
    }
}

pub(crate) struct Authenticating<'a> {
    state: &'a RequestState,
    request: &'a HttpRequest,
    is_running: bool,
}

impl Future for Authenticating<'_> {
    type Output = ();

    #[inline]
    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<()> {
        // It stays set if the authenticator panics.
        self.is_running = true;
        ready!(self.state.poll_authentication(self.request, cx));
        self.is_running = false;
        Poll::Ready(())
    }
}

impl Drop for Authenticating<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.is_running {
            self.state.stop_authenticating();
        }
    }
}
