//! Everything for daily use: `use nestguard::prelude::*;`.
//!
//! An application's own `Role`, `Permission` or `Panel` can be imported beside it, even by another
//! glob: those three traits come in without their names.

#[doc(no_inline)]
pub use crate::macros::*;
pub use crate::principal::{Panel as _, Permission as _, Role as _};
pub use crate::{
    Ability, Action, All, AuthGuard, Authenticate, Authorizable, CanActivate, CurrentAbility,
    CurrentUser, Decision, ExecutionContext, Gate, Guards, LoadModel, Memberships, Model,
    PolicyHandler, Principal, Reflector, Refusal, Rejection, Require, Subject, Tenant, TenantRole,
    TenantUser, type_of,
};
