//! Everything that knows about actix-web, in rooms that follow a request's way. Each room imports
//! only from those after it.
//!
//! | Room | Job |
//! |---|---|
//! | `setup` | The builder, and its start-up checks |
//! | `middleware` | `Guards` and `Require`, as actix sees them |
//! | `door` | Before routing: guests, open routes and `before_routing` guards |
//! | `plain` | Covering plain routes after the fact, for the global guards |
//! | `extract` | Mounting, an enrolled handler's way in, and what handlers take as arguments |
//! | `check` | The pipeline, the rules and the guards |
//! | `request` | One request's state, its user, and what a guard sees of them |
//! | `refusal` | `Rejection`, and the one place where it becomes a response |

pub(crate) mod check;
pub(crate) mod door;
pub(crate) mod extract;
mod local_future;
pub(crate) mod middleware;
pub(crate) mod pattern;
mod plain;
pub(crate) mod refusal;
pub(crate) mod request;
mod setup;

pub use check::{
    AnyOf, AuthGuard, CanActivate, Inject, PermissionsGuard, PoliciesGuard, PolicyHandler, Public,
    RequiredPermissions, RequiredRoles, RolesGuard, any_of, inject,
};
pub use extract::{CurrentAbility, CurrentTenant, CurrentUser};
use local_future::LocalFuture;
pub use middleware::{Guards, Require};
pub use refusal::Rejection;
pub use request::{
    Authenticate, ExecutionContext, FirstOf, Identified, LoadModel, Model, first_of,
};
pub use setup::GuardsBuilder;
