use super::CanActivate;
use crate::http::Rejection;
use crate::http::request::{ExecutionContext, Movable};

/// Refuses guests with 401, except on a `#[public]` route.
#[derive(Clone, Copy, Debug, Default)]
pub struct AuthGuard;

impl AuthGuard {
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
            const __ENFORCES: u8 = Movable::$kind as u8;

            async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
                ctx.enforce_early(Movable::$kind).await.map(|()| true)
            }
        }
    )*};
}

rule_guards! {
    RolesGuard enforces "roles" as Roles;
    PermissionsGuard enforces "require_permissions" as Permissions;
    PoliciesGuard enforces "check_policies" as Policies;
}
