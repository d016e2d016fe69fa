use crate::http::rule::{Checking, Movable};
use crate::http::{CanActivate, ExecutionContext, Rejection};

/// Refuses guests with 401, except on a `#[public]` route.
#[derive(Clone, Copy, Debug, Default)]
pub struct AuthGuard;

impl AuthGuard {
    #[inline]
    pub(crate) fn check(ctx: &ExecutionContext<'_>) -> Result<(), Rejection> {
        if !ctx.is_public() {
            ctx.signed_in()?;
        }
        Ok(())
    }
}

impl CanActivate for AuthGuard {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Self::check(ctx).map(|()| true)
    }
}

macro_rules! rule_guards {
    ($($guard:ident enforces $attribute:literal as $kind:ident;)*) => {$(
        #[doc = concat!("Enforces `#[", $attribute, "]`.")]
        ///
        /// The rule holds without it. Registering it only moves the check to that place in the
        /// order; it still runs once. Inside `any_of`, no other guard can stand in for the rule.
        #[derive(Clone, Copy, Debug, Default)]
        pub struct $guard;

        impl CanActivate for $guard {
            async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
                enforce(Movable::$kind, ctx).await
            }
        }
    )*};
}

rule_guards! {
    RolesGuard enforces "roles" as Roles;
    PermissionsGuard enforces "require_permissions" as Permissions;
    PoliciesGuard enforces "check_policies" as Policies;
}

async fn enforce(kind: Movable, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
    if ctx.has_passed(kind) {
        return Ok(true);
    }
    let rules = ctx.plan.rules.iter().enumerate();
    for (index, rule) in rules.filter(|(_, rule)| rule.movable() == Some(kind)) {
        let result = match rule.check(ctx) {
            Checking::Now(result) => result,
            Checking::Later(future) => future.await.map_err(|stop| stop.rejection),
        };
        if let Err(rejection) = result {
            ctx.culprit.set(Some(index));
            return Err(rejection);
        }
    }
    ctx.pass(kind);
    Ok(true)
}
