use std::any::TypeId;
use std::fmt;

use super::choice::{Branching, Choice};
use super::stop::{Stop, Waiting};
use super::{AnyRole, Binding, Can, GuardRule, Need, PanelRule, PolicyRule, ScopeRule, TenantRule};
use crate::decision::Decider;
use crate::http::Rejection;
use crate::http::check::guard::{AuthGuard, CanActivate};
use crate::http::request::{ExecutionContext, Movable};
use crate::principal::Principal;
use crate::type_info::TypeInfo;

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
    Scopes(ScopeRule),
    /// Finds the current tenant of a kind, for the rules and the records that follow.
    FindTenant(TypeInfo),
    Tenant(TenantRule),
    Policy(PolicyRule),
    /// Turns away a guest whom a `#[can]` could never admit, before any record is loaded.
    MayAsk(Can),
    /// With the handler's `Model` arguments, unless it is inside another.
    AnyOf(Choice<Rule>, Vec<Binding>),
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

    /// Whether it is about the user alone, and they meet it.
    #[inline] // With the others in this file, it saves 97 instructions in a request.
    pub fn is_met_by(&self, user: &dyn Principal) -> bool {
        match self {
            Self::SignedIn | Self::NoGuests => true,
            Self::Roles(roles) => roles.is_met_by(user),
            Self::Permissions(need) => need.is_met_by(user),
            _ => false,
        }
    }

    /// `None` for a kind of rule that may have to wait.
    #[inline]
    pub fn check_at_once(&self, ctx: &ExecutionContext<'_>) -> Option<Result<(), Rejection>> {
        Some(match self {
            Self::SignedIn | Self::NoGuests => AuthGuard::check(ctx),
            Self::Panel(panel) => panel.check(ctx),
            Self::Roles(roles) => roles.check(ctx),
            Self::Permissions(need) => need.check(ctx),
            Self::Scopes(scopes) => scopes.check(ctx),
            Self::Tenant(tenant) => tenant.check(ctx),
            Self::MayAsk(can) => can.admit_guest(ctx),
            Self::Guard(_)
            | Self::FindTenant(_)
            | Self::Policy(_)
            | Self::AnyOf(..)
            | Self::Model(_)
            | Self::Can(_) => return None,
        })
    }

    pub async fn check(&self, ctx: &ExecutionContext<'_>) -> Result<(), Stop> {
        match self {
            Self::Guard(guard) => guard.check(ctx).await,
            Self::FindTenant(kind) => {
                if !ctx.is_public() {
                    ctx.signed_in()?;
                }
                Ok(Box::pin(ctx.find_tenant(*kind)).await.map(drop)?)
            }
            Self::Policy(policy) => policy.check(ctx).await,
            Self::AnyOf(choice, bindings) => boxed(choice.check(ctx, bindings)).await,
            Self::Model(binding) => binding.load(ctx).await,
            Self::Can(can) => can.check(ctx).await,
            _ => Ok(self
                .check_at_once(ctx)
                .unwrap_or_else(|| Err(Rejection::internal("a rule has no check")))?),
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

    /// Whether no guest could pass it, on a `#[public]` route either.
    pub fn is_for_members(&self) -> bool {
        match self {
            Self::Panel(_)
            | Self::Roles(_)
            | Self::Permissions(_)
            | Self::Scopes(_)
            | Self::Tenant(_) => true,
            Self::AnyOf(choice, _) => choice
                .0
                .iter()
                .all(|all| all.iter().any(Self::is_for_members)),
            _ => false,
        }
    }

    /// Itself, or for a choice every rule in its branches.
    pub fn leaves(&self) -> Vec<&Self> {
        match self {
            Self::AnyOf(choice, _) => choice.0.iter().flatten().flat_map(Self::leaves).collect(),
            _ => vec![self],
        }
    }

    /// The kind whose current tenant it is about.
    pub fn current_tenant(&self) -> Option<TypeInfo> {
        match self {
            Self::Tenant(tenant) if tenant.param.is_none() => Some(tenant.kind),
            _ => None,
        }
    }

    pub fn asks_about_a_record(&self) -> bool {
        self.leaves().into_iter().any(Self::needs_a_record)
    }

    pub fn decider(&self) -> Decider {
        match self {
            Self::SignedIn | Self::NoGuests => Decider::Authentication,
            Self::Guard(_) => Decider::Guard,
            Self::Panel(_) => Decider::Panel,
            Self::Roles(_) => Decider::Roles,
            Self::Permissions(_) => Decider::Permissions,
            Self::Scopes(_) => Decider::Scopes,
            Self::FindTenant(_) => Decider::TenantRoles,
            Self::Tenant(tenant) => tenant.decider(),
            Self::Policy(_) => Decider::PolicyHandler,
            Self::AnyOf(..) => Decider::AnyRule,
            Self::Model(_) => Decider::Model,
            Self::MayAsk(_) | Self::Can(_) => Decider::Can,
        }
    }
}

impl Branching for Rule {
    fn needs_a_record(&self) -> bool {
        matches!(self, Self::Can(can) if can.records().next().is_some())
    }

    fn foresee(&self, ctx: &ExecutionContext<'_>) -> Result<(), Rejection> {
        match self {
            Self::Can(can) => can.admit_guest(ctx),
            // One branch that could pass is enough.
            Self::AnyOf(inner, _) => {
                let each = inner
                    .0
                    .iter()
                    .map(|all| all.iter().try_for_each(|it| it.foresee(ctx)));
                each.reduce(Result::or).unwrap_or(Ok(()))
            }
            _ if self.is_for_members() => ctx.signed_in().map(drop),
            _ => Ok(()),
        }
    }

    async fn check_with(
        &self,
        ctx: &ExecutionContext<'_>,
        bindings: &[Binding],
    ) -> Result<(), Stop> {
        match self {
            Self::AnyOf(inner, _) => boxed(inner.check(ctx, bindings)).await,
            _ => self.check(ctx).await,
        }
    }
}

/// A choice holds rules, so its future would hold itself.
fn boxed<'a>(check: impl Future<Output = Result<(), Stop>> + 'a) -> Waiting<'a> {
    Box::pin(check)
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
            Self::Scopes(scopes) => write!(f, "scopes: needs {scopes}"),
            Self::FindTenant(kind) => write!(f, "finding the current {kind}"),
            Self::Tenant(tenant) => tenant.fmt(f),
            Self::Policy(policy) => write!(f, "policy handler: {policy}"),
            Self::AnyOf(choice, _) => write!(f, "any rule: {choice}"),
            Self::Model(binding) => write!(f, "model: {binding}"),
            Self::MayAsk(can) | Self::Can(can) => write!(f, "can: {can}"),
        }
    }
}
