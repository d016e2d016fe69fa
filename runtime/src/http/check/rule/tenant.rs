use std::fmt;

use super::{AnyRole, Need};
use crate::decision::Decider;
use crate::http::Rejection;
use crate::http::request::{ExecutionContext, param};
use crate::principal::{Tenant, TenantAccess};
use crate::type_info::TypeInfo;

#[derive(Clone)]
pub(crate) struct TenantRule {
    pub kind: TypeInfo,
    /// `None` for the current tenant.
    pub param: Option<&'static str>,
    need: TenantNeed,
    is_met: fn(&Self, &ExecutionContext<'_>) -> Result<bool, Rejection>,
}

#[derive(Clone)]
pub(crate) enum TenantNeed {
    AnyRole,
    Roles(AnyRole),
    Permissions(Need),
}

impl TenantRule {
    pub fn new<T: Tenant>(param: Option<&'static str>, need: TenantNeed) -> Self {
        Self {
            kind: TypeInfo::of::<T>(),
            param,
            need,
            is_met: Self::is_met::<T>,
        }
    }

    pub fn check(&self, ctx: &ExecutionContext<'_>) -> Result<(), Rejection> {
        ctx.require((self.is_met)(self, ctx)?)
    }

    /// Whether it stands for a handler's `CurrentTenant`.
    pub fn is_an_argument(&self) -> bool {
        matches!(self.need, TenantNeed::AnyRole)
    }

    pub fn decider(&self) -> Decider {
        match self.need {
            TenantNeed::Permissions(_) => Decider::TenantPermissions,
            _ => Decider::TenantRoles,
        }
    }

    fn is_met<T: Tenant>(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        let id = match self.param {
            Some(name) => param::parse::<T::Id>(ctx.request(), name)?,
            None => ctx
                .found_tenant(self.kind)
                .flatten()
                .and_then(|it| it.downcast_ref().cloned()),
        };
        let tenants = ctx.tenants::<T>()?;
        if let Some(trial) = &ctx.state.trial {
            if self.suffices(&tenants.anywhere()) {
                return Ok(true);
            }
            trial.assumed.set(true);
            return Ok(tenants.joined().any(|it| self.suffices(&it)));
        }
        // Nobody has a role in a tenant whose id does not parse.
        Ok(id.is_some_and(|id| self.suffices(&tenants.get(&id))))
    }

    fn suffices(&self, access: &TenantAccess<'_>) -> bool {
        match &self.need {
            TenantNeed::AnyRole => access.can_view(),
            TenantNeed::Roles(roles) => {
                access.any(|held| roles.names().any(|role| held.includes(role)))
            }
            TenantNeed::Permissions(need) => need.is_met_with(&|name| access.holds(name)),
        }
    }
}

impl fmt::Display for TenantRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.need {
            TenantNeed::AnyRole => f.write_str("tenant roles: needs any"),
            TenantNeed::Roles(roles) => write!(f, "tenant roles: needs {roles}"),
            TenantNeed::Permissions(need) => write!(f, "tenant permissions: needs {need}"),
        }?;
        match self.param {
            Some(name) => write!(f, " in {} {{{name}}}", self.kind),
            None => write!(f, " in the current {}", self.kind),
        }
    }
}
