use std::any::TypeId;
use std::fmt;

use super::stop::{Checking, Stop, Waiting};
use super::{AnyRole, Binding, Can, GuardRule, Need, PanelRule, PolicyRule, TenantRule};
use crate::decision::Decider;
use crate::http::check::guard::{AuthGuard, CanActivate};
use crate::http::request::{ExecutionContext, Movable};

#[derive(Clone)]
pub(crate) enum Rule {
    /// `AuthGuard`, which nearly every request meets, without the boxed future of other guards.
    SignedIn,
    /// The same, as `deny_guests` asks it of each enrolled handler.
    NoGuests,
    Guard(GuardRule),
    Panel(PanelRule),
    Roles(AnyRole),
    Permissions(Need),
    Tenant(TenantRule),
    Policy(PolicyRule),
    /// Turns away a guest whom a `#[can]` could never admit, before any record is loaded.
    MayAsk(Can),
    Model(Binding),
    Can(Can),
}

impl Rule {
    pub fn guard<G: CanActivate + Send + Sync>(guard: G) -> Self {
        if TypeId::of::<G>() == TypeId::of::<AuthGuard>() {
            Self::SignedIn
        } else {
            Self::Guard(GuardRule::new(guard))
        }
    }

    #[inline]
    pub fn check<'a>(&'a self, ctx: &'a ExecutionContext<'_>) -> Checking<'a> {
        match self {
            Self::SignedIn | Self::NoGuests => Checking::Now(AuthGuard::check(ctx)),
            Self::Guard(guard) => Checking::Later(guard.check(ctx)),
            Self::Panel(panel) => Checking::Now(panel.check(ctx)),
            Self::Roles(roles) => Checking::Now(roles.check(ctx)),
            Self::Permissions(need) => Checking::Now(need.check(ctx)),
            Self::Tenant(tenant) => Checking::Now(tenant.check(ctx)),
            Self::Policy(policy) => Checking::Later(boxed(|| policy.check(ctx))),
            Self::MayAsk(can) => Checking::Now(can.admit_guest(ctx)),
            Self::Model(binding) => match binding.load(ctx) {
                Ok(loading) => Checking::Later(loading),
                Err(mistake) => Checking::Now(Err(mistake)),
            },
            Self::Can(can) => Checking::Later(boxed(|| can.check(ctx))),
        }
    }

    #[inline]
    pub fn movable(&self) -> Option<Movable> {
        match self {
            Self::Roles(_) => Some(Movable::Roles),
            Self::Permissions(_) => Some(Movable::Permissions),
            Self::Policy(_) => Some(Movable::Policies),
            _ => None,
        }
    }

    pub fn decider(&self) -> Decider {
        match self {
            Self::SignedIn | Self::NoGuests => Decider::Authentication,
            Self::Guard(_) => Decider::Guard,
            Self::Panel(_) => Decider::Panel,
            Self::Roles(_) => Decider::Roles,
            Self::Permissions(_) => Decider::Permissions,
            Self::Tenant(_) => Decider::TenantRoles,
            Self::Policy(_) => Decider::PolicyHandler,
            Self::Model(_) => Decider::Model,
            Self::MayAsk(_) | Self::Can(_) => Decider::Can,
        }
    }
}

// Inlined, these large futures would give `Rule::check` a stack frame that every rule pays for.
#[inline(never)]
fn boxed<'a, F: Future<Output = Result<(), Stop>> + 'a>(check: impl FnOnce() -> F) -> Waiting<'a> {
    Box::pin(check())
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SignedIn => f.write_str("guard: AuthGuard"),
            Self::NoGuests => f.write_str("signed in"),
            Self::Guard(guard) => write!(f, "guard: {guard}"),
            Self::Panel(panel) => write!(f, "panel: {panel}"),
            Self::Roles(roles) => write!(f, "roles: needs {roles}"),
            Self::Permissions(need) => write!(f, "permissions: needs {need}"),
            Self::Tenant(tenant) => write!(f, "tenant roles: needs {tenant}"),
            Self::Policy(policy) => write!(f, "policy handler: {policy}"),
            Self::Model(binding) => write!(f, "model: {binding}"),
            Self::MayAsk(can) | Self::Can(can) => write!(f, "can: {can}"),
        }
    }
}
