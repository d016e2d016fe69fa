//! Everything that knows about actix-web: guards, rules, middleware, extractors and responses.

mod authenticate;
mod builder;
mod checker;
mod config;
mod context;
pub(crate) mod describe;
mod extract;
mod guard;
#[cfg(feature = "testing")]
pub(crate) mod in_process;
mod middleware;
mod param;
#[cfg(feature = "testing")]
pub(crate) mod pattern;
mod pipeline;
mod plan;
mod rejection;
mod response;
mod rule;
mod state;
#[cfg(any(feature = "testing", feature = "utoipa"))]
pub(crate) mod summary;
mod verify;

use std::pin::Pin;

pub use authenticate::{Authenticate, Identified};
pub use builder::GuardsBuilder;
pub use config::Guards;
pub use context::ExecutionContext;
pub use extract::{
    Bindable, Bound, CurrentAbility, CurrentUser, Endpoint, Guarded, Handler, LoadModel, Model,
};
pub use guard::{
    AnyOf, AuthGuard, CanActivate, Inject, PermissionsGuard, PoliciesGuard, RolesGuard, any_of,
    inject,
};
pub use middleware::Require;
pub use rejection::Rejection;
pub use rule::{
    CanArgument, HandlesPolicy, Need, PolicyHandler, Public, RequiredPermissions, RequiredRoles,
};

type LocalFuture<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;
