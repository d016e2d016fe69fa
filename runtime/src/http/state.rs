//! What nestguard knows about one request, shared by the middleware, the guards and the extractors.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use actix_web::HttpRequest;
use actix_web::dev::{Extensions, ServiceRequest};
use actix_web::http::StatusCode;

use super::Rejection;
use super::authenticate::Found;
use super::checker::{self, Checker};
use super::config::Config;
use crate::gate::{Asker, Guest};

pub(super) type Record = Arc<dyn Any + Send + Sync>;

pub struct RequestState {
    pub(super) config: Arc<Config>,
    identity: RefCell<Option<Identity>>,
    /// Held while authenticating for extractors, which actix polls together.
    pub(super) turn: tokio::sync::Mutex<()>,
    /// The request reached an enrolled handler's guards, whatever they said.
    pub(super) enrolled: Cell<bool>,
    /// The global guards passed as for a plain route, or nestguard itself refused the request.
    pub(super) covered: Cell<bool>,
    /// The global guards ran before routing, on the strength of a route's name.
    pub(super) guessed_plain: Cell<bool>,
    /// A mistake that user code could otherwise swallow, as `Option<CurrentUser>` would.
    fault: RefCell<Option<Rejection>>,
    /// Loaded records, with the path parameter that each came from.
    pub(super) records: RefCell<Vec<(&'static str, Record)>>,
    /// The records of the handler's `Model` arguments, in their order.
    pub(super) bound: RefCell<Vec<Record>>,
    /// Idle, and kept from one request to the next. A cancelled request takes it along.
    pub(super) spare_checker: Cell<Option<Checker>>,
}

#[derive(Clone)]
pub(super) struct Identity {
    asker: Arc<dyn Asker>,
    rejection: Option<Rejection>,
}

impl From<Found> for Identity {
    #[inline]
    fn from(found: Found) -> Self {
        let (user, rejection) = match found {
            Ok(user) => (user, None),
            Err(rejection) => (None, Some(rejection)),
        };
        let asker = user.unwrap_or_else(|| Arc::new(Guest::default()));
        Self { asker, rejection }
    }
}

impl Identity {
    /// Where guests may enter, bad credentials make one. A failure never does.
    #[inline]
    pub fn admit(self, guests: bool) -> Result<Arc<dyn Asker>, Rejection> {
        match self.rejection {
            Some(rejection) if !guests || rejection.status() != StatusCode::UNAUTHORIZED => {
                Err(rejection)
            }
            _ => Ok(self.asker),
        }
    }
}

impl RequestState {
    pub(super) fn of(request: &HttpRequest) -> Result<&Rc<Self>, Rejection> {
        request.app_data().ok_or_else(|| {
            Rejection::internal(
                "nestguard is not installed around this route; add `.wrap(guards.clone())` to the \
                 `App`, outside any `Require`",
            )
        })
    }

    #[inline]
    pub(super) fn take_checker(&self) -> Checker {
        let create = || {
            let authenticator = self.config.authenticator.clone();
            authenticator.map_or_else(checker::without_authenticator, |it| it.checker())
        };
        self.spare_checker.take().unwrap_or_else(create)
    }

    #[inline]
    pub(super) fn is_identified(&self) -> bool {
        self.identity.borrow().is_some()
    }

    #[inline]
    pub(super) fn known_identity(&self) -> Option<Identity> {
        self.identity.borrow().clone()
    }

    /// The user or the guest, if authentication has run and raised no objection.
    #[inline]
    pub(super) fn accepted_asker(&self) -> Option<Arc<dyn Asker>> {
        match &*self.identity.borrow() {
            Some(Identity {
                asker,
                rejection: None,
            }) => Some(Arc::clone(asker)),
            _ => None,
        }
    }

    /// Authenticates, the first time.
    pub(super) async fn identity(&self, request: &HttpRequest) -> Identity {
        if let Some(known) = self.known_identity() {
            return known;
        }
        let identity = Identity::from(match &self.config.authenticator {
            Some(authenticator) => authenticator.find(request).await,
            None => Ok(None),
        });
        self.identity.replace(Some(identity.clone()));
        identity
    }

    #[inline]
    pub(super) fn remember(&self, found: Found) {
        *self.identity.borrow_mut() = Some(found.into());
    }

    /// The refusal of a guest, unless nobody could be anything else.
    #[cold]
    pub(super) fn refuse_guest(&self) -> Rejection {
        match self.config.authenticator {
            Some(_) => Rejection::unauthorized(),
            None => Rejection::internal(super::verify::NO_AUTHENTICATOR),
        }
    }

    /// Notes a failure, so that the request fails even if the caller drops the error.
    pub(super) fn note(&self, rejection: Rejection) -> Rejection {
        if rejection.is_failure() {
            self.fault.borrow_mut().get_or_insert(rejection.clone());
        }
        rejection
    }

    /// Likewise for an authenticator's refusal that no route may take for a guest, such as a ban.
    pub(super) fn note_unwelcome(&self, identity: &Identity) {
        if let Err(rejection) = identity.clone().admit(true) {
            self.fault.borrow_mut().get_or_insert(rejection);
        }
    }

    #[inline]
    pub(super) fn has_fault(&self) -> bool {
        self.fault.borrow().is_some()
    }

    #[inline]
    pub(super) fn take_fault(&self) -> Result<(), Rejection> {
        self.fault.take().map_or(Ok(()), Err)
    }

    #[inline]
    fn begin(&self) {
        self.enrolled.set(false);
        self.covered.set(false);
        self.guessed_plain.set(false);
        // The last request may have filled it again after its response left.
        if self.is_identified() || self.holds_more_than_a_user() {
            self.empty();
        }
    }

    #[inline]
    fn end(&self) {
        self.identity.take();
        if self.holds_more_than_a_user() {
            self.empty();
        }
    }

    #[inline]
    fn holds_more_than_a_user(&self) -> bool {
        self.has_fault() || !self.records.borrow().is_empty() || !self.bound.borrow().is_empty()
    }

    // Apart, so that the usual request does not pay for what dropping these takes.
    #[cold]
    fn empty(&self) {
        self.identity.take();
        self.fault.take();
        self.records.borrow_mut().clear();
        self.bound.borrow_mut().clear();
    }
}

/// One worker's spare states, so that a request allocates none.
///
/// A state travels in the request's app data rather than in its extensions: adding it there
/// allocates nothing, and no borrow by user code can collide with ours.
pub(super) struct Pool {
    pub config: Arc<Config>,
    spare: RefCell<Vec<Rc<Slot>>>,
}

struct Slot {
    container: Rc<Extensions>,
    state: Rc<RequestState>,
}

impl Pool {
    /// As many as actix keeps spare requests.
    const CAPACITY: usize = 128;

    pub fn new(config: Arc<Config>) -> Rc<Self> {
        Rc::new(Self {
            config,
            spare: RefCell::default(),
        })
    }

    #[inline]
    pub fn attach(self: &Rc<Self>, request: &mut ServiceRequest) -> Lease {
        // A state that an earlier request can still reach, from a task or a stream, is left to it.
        let unshared = |slot: &Rc<Slot>| {
            Rc::strong_count(&slot.container) == 1 && Rc::strong_count(&slot.state) == 2
        };
        let spare = self.spare.borrow_mut().pop().filter(unshared);
        let slot = spare.unwrap_or_else(|| self.create());
        slot.state.begin();
        request.add_data_container(Rc::clone(&slot.container));
        Lease {
            slot,
            pool: Rc::clone(self),
        }
    }

    #[cold]
    fn create(&self) -> Rc<Slot> {
        let state = Rc::new(RequestState {
            config: Arc::clone(&self.config),
            identity: RefCell::default(),
            turn: tokio::sync::Mutex::default(),
            enrolled: Cell::default(),
            covered: Cell::default(),
            guessed_plain: Cell::default(),
            fault: RefCell::default(),
            records: RefCell::default(),
            bound: RefCell::default(),
            spare_checker: Cell::default(),
        });
        let mut container = Extensions::new();
        container.insert(Rc::clone(&state));
        Rc::new(Slot {
            container: Rc::new(container),
            state,
        })
    }
}

/// A state in use. It goes back empty however the request ends.
pub struct Lease {
    slot: Rc<Slot>,
    pool: Rc<Pool>,
}

impl Deref for Lease {
    type Target = RequestState;

    #[inline]
    fn deref(&self) -> &RequestState {
        &self.slot.state
    }
}

impl Drop for Lease {
    #[inline]
    fn drop(&mut self) {
        self.end();
        let mut spare = self.pool.spare.borrow_mut();
        if spare.len() < Pool::CAPACITY {
            spare.push(Rc::clone(&self.slot));
        }
    }
}
