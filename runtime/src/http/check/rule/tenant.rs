use std::fmt;

use super::AnyRole;
use crate::http::Rejection;
use crate::http::request::{ExecutionContext, param};
use crate::principal::{Role, Tenant, TenantIds, Tenants};
use crate::type_info::TypeInfo;

#[derive(Clone)]
pub(crate) struct TenantRule {
    pub kind: TypeInfo,
    pub param: &'static str,
    roles: AnyRole,
    is_met: fn(&Self, &ExecutionContext<'_>) -> Result<bool, Rejection>,
}

impl TenantRule {
    pub fn new<T: Tenant>(param: &'static str, roles: AnyRole) -> Self {
        Self {
            kind: TypeInfo::of::<T>(),
            param,
            roles,
            is_met: Self::is_met::<T>,
        }
    }

    pub fn check(&self, ctx: &ExecutionContext<'_>) -> Result<(), Rejection> {
        ctx.require((self.is_met)(self, ctx)?)
    }

    fn is_met<T: Tenant>(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        let id = param::parse::<T::Id>(ctx.request(), self.param)?;
        let user = ctx.signed_in()?;
        if user.memberships().is_none() {
            return Err(Rejection::internal(
                "the user type has no memberships; give it a field `#[principal(memberships)]`",
            ));
        }
        let tenants = Tenants::<T>::of(user);
        let suffices = |held: &dyn Role| self.roles.names().any(|role| held.includes(role));
        if let Some(trial) = &ctx.state.trial {
            let TenantIds::Only(ids) = tenants.matching(suffices) else {
                return Ok(true);
            };
            trial.assumed.set(true);
            return Ok(!ids.is_empty());
        }
        // Nobody has a role in a tenant whose id does not parse.
        Ok(id.is_some_and(|id| tenants.get(&id).any(suffices)))
    }
}

impl fmt::Display for TenantRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} in {} {{{}}}", self.roles, self.kind, self.param)
    }
}
