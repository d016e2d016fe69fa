//! Authorization for actix-web: guards, roles, abilities, policies and tenants.
//!
//! ```standalone_crate
//! use actix_web::{App, HttpRequest};
//! use nestguard::prelude::*;
//! use nestguard::routes::post;
//!
//! #[derive(Principal)]
//! struct User {
//!     #[principal(roles)]
//!     roles: Vec<String>,
//! }
//!
//! async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
//!     // Check a token or a session here. `None` is a guest.
//!     Ok(None)
//! }
//!
//! #[post("/cats")]
//! #[roles("admin")]
//! async fn create() -> &'static str {
//!     "created"
//! }
//!
//! # fn main() -> Result<(), nestguard::BuildError> {
//! let guards = Guards::builder().authenticate(identify).deny_guests().strict().build()?;
//! let app = App::new().wrap(guards.clone()).service(create);
//! # Ok(()) }
//! ```
//!
//! | To | Start at |
//! |---|---|
//! | Set up | [`Guards`], [`GuardsBuilder`], [`Authenticate`], [`first_of`], [`Principal`](macro@Principal) |
//! | Protect a handler | [`roles`], [`require_permissions`], [`require_scopes`], [`check_policies`], [`can`], [`any_rule`], [`public`] |
//! | Mount a handler | [`routes`], [`controller`], [`GuardsBuilder::open`] |
//! | Protect a scope | [`Require`] |
//! | Keep your error type | [`Respond`], [`Rejection::respond`] |
//! | Write a guard | [`CanActivate`], [`ExecutionContext`], [`Reflector`], [`Rejection`] |
//! | Decide about a record | [`policy`], [`Gate`], [`Model`], [`Within`] |
//! | Keep rules as data | [`Ability`], [`Subject`](macro@Subject), [`RoleCatalog`] |
//! | Serve tenants | [`Memberships`], [`tenant_roles`], [`tenant_permissions`], [`CurrentTenant`], [`panel`] |
//! | See why | [`Explanation`] |
//!
//! # Which answer is which
//!
//! | Type | It is | It comes from |
//! |---|---|---|
//! | [`Decision`] | A yes, or a no with a message and a status | Your policy, gate or hook, where a `bool` says too little |
//! | [`Refusal`] | A no, or a check that could not be made. It knows nothing of HTTP. | The `Err` of [`Gate`] and [`Ability`] |
//! | [`Rejection`] | What the client gets. `?` makes one from a `Refusal`, or from any error. | Your authenticator, guard or loader |
//! | [`Explanation`] | Who decided and why, for a log or a test | [`Gate::explain`], [`GuardsBuilder::on_decision`] |
//! | [`Answers`] | Booleans by name, for a front end | [`Gate::answers`] |
//! | [`BuildError`] | Each mistake in the set-up | [`GuardsBuilder::build`] |
//!
//! Everything fails closed: an error or a set-up mistake is a logged 500, and never a yes or an
//! ordinary 403.
//!
//! Under [`deny_guests`](GuardsBuilder::deny_guests), a route with no nestguard attribute is for
//! signed-in callers only, however it is mounted.
//!
//! # Features
//!
//! `authzen`, `jwt`, `openapi`, `sql` and `testing` each add the module of that name, and `minijinja`
//! adds `templates`. `utoipa` adds utoipa 6's types to `openapi`,
//! and `sea-query` and `diesel` theirs to `sql`.
//! `jwt-aws-lc` is `jwt` on aws-lc, and `oidc` adds OpenID providers to it.
//! `chrono` and `uuid` add field types for conditions.

// Lets generated code name `::nestguard` in this crate's own tests.
extern crate self as nestguard;

pub mod ability;
#[cfg(feature = "authzen")]
pub mod authzen;
mod catalog;
#[cfg(any(feature = "authzen", feature = "oidc"))]
mod client;
mod condition;
mod containment;
mod decision;
mod encoding;
mod gate;
mod http;
#[cfg(any(feature = "jwt", feature = "jwt-aws-lc"))]
pub mod jwt;
mod listed;
mod macros;
mod metadata;
#[cfg(feature = "openapi")]
pub mod openapi;
pub mod prelude;
mod principal;
#[cfg(any(feature = "testing", feature = "openapi"))]
mod route_table;
pub mod routes;
mod spelling;
#[cfg(feature = "sql")]
pub mod sql;
mod subject;
#[cfg(feature = "minijinja")]
pub mod templates;
#[cfg(feature = "testing")]
pub mod testing;
mod type_info;

#[doc(inline)]
pub use ability::{Ability, Action};
pub use catalog::{CatalogError, RoleCatalog, RoleCatalogBuilder, StoredRole};
pub use decision::{Decider, Decision, Explanation, Refusal, Status};
pub use gate::{
    Answer, Answers, Arguments, Authorizable, BuildError, Callback, Gate, Granted, InlineCheck,
    Policy, Question,
};
pub use http::{
    AnyOf, AuthGuard, Authenticate, CanActivate, CurrentAbility, CurrentTenant, CurrentUser,
    ExecutionContext, FirstOf, Guards, GuardsBuilder, Identified, Inject, LoadModel, Model,
    PermissionsGuard, PoliciesGuard, PolicyHandler, Public, Rejection, Require,
    RequiredPermissions, RequiredRoles, RolesGuard, any_of, first_of, inject,
};
pub use macros::*;
pub use metadata::{Merge, Reflector, Target};
/// Makes an error type's own response the refusal, wherever it is an error of an authenticator, a
/// guard, a loader, a policy, a hook or an ability factory. A bare `?` then does what
/// [`Rejection::respond`] does.
///
/// The type is an `Error` and a `ResponseError`, and is not generic.
///
/// ```
/// use actix_web::{ResponseError, http::StatusCode};
/// use nestguard::{Rejection, Respond};
///
/// #[derive(Debug, thiserror::Error, Respond)]
/// #[error("Your token has expired")]
/// struct Expired;
///
/// impl ResponseError for Expired {
///     fn status_code(&self) -> StatusCode {
///         StatusCode::UNAUTHORIZED
///     }
/// }
///
/// assert_eq!(Rejection::from(Expired).status(), 401);
/// ```
pub use nestguard_macros::Respond;
/// Holds a record to its parents. Loaded under another parent, it gets the 404 of a missing record.
///
/// A parent counts where the route establishes it, by a tenant rule or a `Model` argument. The field
/// is compared with a tenant's id, or with the parent's field `id`; `#[within(Post, key = slug)]`
/// names another. `None` is within nothing.
///
/// ```
/// use nestguard::{Tenant, Within};
///
/// #[derive(Tenant)]
/// struct Store { id: i64 }
///
/// #[derive(Within)]
/// struct Order {
///     id: i64,
///     #[within(Store)]
///     store_id: i64,
/// }
/// ```
pub use nestguard_macros::Within;
pub use principal::{
    Memberships, Panel, Permission, Principal, Role, Scopes, Tenant, TenantAccess, TenantIds,
    TenantRole, TenantUser, Tenants,
};
pub use subject::{All, Subject, TypeOf, type_of};

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
