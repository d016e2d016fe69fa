use std::cell::{Cell, RefCell};
use std::fmt;
use std::sync::Arc;

use actix_web::{HttpRequest, web};
use serde::de::DeserializeOwned;

use super::{RequestState, param};
use crate::Ability;
use crate::gate::{Asker, Asking};
use crate::http::{LocalFuture, Rejection};
use crate::metadata::{Reflector, Target};
use crate::principal::{Principal, downcast};
use crate::type_info::TypeInfo;

/// Where a request is going.
#[derive(Clone, Copy)]
pub(crate) struct Destination<'a> {
    pub handler: Target,
    pub public: bool,
    pub rules: &'a dyn EarlyRules,
}

/// The kinds of rule that have a public guard, which can run them earlier.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Movable {
    Roles = 1,
    Permissions = 2,
    Policies = 4,
}

/// A route's rules, for those guards.
pub(crate) trait EarlyRules {
    fn enforce<'a>(
        &'a self,
        kind: Movable,
        ctx: &'a ExecutionContext<'_>,
    ) -> LocalFuture<'a, Result<(), Rejection>>;
}

/// What a guard or a loader knows: the request, its user, and the handler that it is going to.
pub struct ExecutionContext<'a> {
    request: &'a HttpRequest,
    pub(crate) state: &'a RequestState,
    destination: Destination<'a>,
    pub(super) asker: Arc<dyn Asker>,
    /// The kinds of rule that their own guard has already passed, as bits.
    passed: Cell<u8>,
    /// Which of the route's rules made the running guard say no.
    pub(crate) culprit: Cell<Option<usize>>,
    /// The branches of `#[any_rule]` that passed, if somebody listens.
    pub(crate) chosen: RefCell<Vec<String>>,
}

impl<'a> ExecutionContext<'a> {
    pub(crate) fn new(
        request: &'a HttpRequest,
        state: &'a RequestState,
        destination: Destination<'a>,
        asker: Arc<dyn Asker>,
    ) -> Self {
        Self {
            request,
            state,
            destination,
            asker,
            passed: Cell::new(0),
            culprit: Cell::new(None),
            chosen: RefCell::default(),
        }
    }

    /// The request. Its body is not available, and has not been read.
    ///
    /// actix cannot route a request that has a clone, so a guard that runs before routing and keeps
    /// one makes the request a logged 500.
    #[must_use]
    pub fn request(&self) -> &'a HttpRequest {
        self.request
    }

    /// Reads the metadata of [`handler`](Self::handler) and [`controller`](Self::controller).
    #[must_use]
    pub fn reflector(&self) -> Reflector {
        Reflector::new()
    }

    /// The handler. It is the empty target for a plain route.
    #[must_use]
    pub fn handler(&self) -> Target {
        self.destination.handler
    }

    /// The handler's controller, or the empty target.
    #[must_use]
    pub fn controller(&self) -> Target {
        self.destination.handler.controller()
    }

    /// Whether guests may enter, by the handler's `#[public]` or its controller's.
    #[must_use]
    pub fn is_public(&self) -> bool {
        self.destination.public
    }

    /// The user; `None` is a guest. Asking for the wrong type makes the request fail with 500.
    #[must_use]
    pub fn user<U: Principal>(&self) -> Option<&U> {
        let user = downcast(self.principal()?);
        user.map_err(|mistake| self.state.note(mistake.into())).ok()
    }

    /// The user, for a guard that works with any user type.
    #[must_use]
    pub fn principal(&self) -> Option<&dyn Principal> {
        self.asker.user()
    }

    /// The user's ability, built once a request. A guest's is empty unless the factory takes guests.
    pub async fn ability(&self) -> Result<&Ability, Rejection> {
        Ok(self.asking().ability().await?)
    }

    /// A path parameter, decoded and parsed as `web::Path` would.
    ///
    /// A value that does not parse is 404. A name that the route lacks is 500.
    pub fn param<T: DeserializeOwned>(&self, name: &str) -> Result<T, Rejection> {
        if let Some(trial) = &self.state.trial {
            trial.misled.set(true);
        }
        param::parse(self.request, name)?.ok_or_else(Rejection::not_found)
    }

    /// The app data of type `T` or `web::Data<T>`. Having neither, or both, is 500.
    pub fn data<T: 'static>(&self) -> Result<&'a T, Rejection> {
        let shared = self.request.app_data().map(web::Data::<T>::get_ref);
        let name = TypeInfo::of::<T>();
        match (shared, self.request.app_data()) {
            (Some(data), None) | (None, Some(data)) => Ok(data),
            (None, None) => Err(Rejection::internal(format!(
                "the app data has no `{name}`; add `.app_data(web::Data::new(..))` with one"
            ))),
            // actix does not tell which is nearer, and a scope's stricter guard must not lose.
            (Some(_), Some(_)) => Err(Rejection::internal(format!(
                "the app data has it both as `{name}` and as `web::Data<{name}>`; use one form"
            ))),
        }
    }

    pub(crate) fn asking(&self) -> Asking<'_> {
        Asking::new(&self.state.rulebook, &*self.asker)
    }

    pub(crate) fn signed_in(&self) -> Result<&dyn Principal, Rejection> {
        self.principal().ok_or_else(|| self.state.refuse_guest())
    }

    /// What a plain "no" from a rule becomes: a guest may do better by signing in.
    pub(crate) fn require(&self, allowed: bool) -> Result<(), Rejection> {
        if allowed {
            return Ok(());
        }
        self.signed_in()?;
        Err(Rejection::forbidden_resource())
    }

    /// Runs the route's rules of one kind now, and not in their own place.
    pub(crate) async fn enforce_early(&self, kind: Movable) -> Result<(), Rejection> {
        if !self.has_passed(kind) {
            self.destination.rules.enforce(kind, self).await?;
            self.passed.set(self.passed.get() | kind as u8);
        }
        Ok(())
    }

    pub(crate) fn has_passed(&self, kind: Movable) -> bool {
        self.passed.get() & kind as u8 != 0
    }
}

impl fmt::Debug for ExecutionContext<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExecutionContext")
            .field("handler", &self.handler())
            .finish_non_exhaustive()
    }
}
