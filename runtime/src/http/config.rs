use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use actix_web::http::header::HeaderValue;
use actix_web::{HttpRequest, HttpResponse};

use super::Rejection;
use super::authenticate::Authenticator;
use super::middleware::PublicPath;
use super::rule::Rule;
use crate::gate::{Gate, Guest, Rulebook};
use crate::type_info::TypeInfo;

/// The whole set-up, as middleware. Build it once, and give each worker a clone.
///
/// ```standalone_crate
/// use actix_web::{App, HttpRequest};
/// use nestguard::prelude::*;
///
/// #[derive(Principal)]
/// struct User {
///     #[principal(roles)]
///     roles: Vec<String>,
/// }
///
/// async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
///     // Check a token or a session here.
///     Ok(None)
/// }
///
/// let guards = Guards::builder().authenticate(identify).global(AuthGuard).build()?;
/// let app = App::new().wrap(guards.clone());
/// # Ok::<(), nestguard::BuildError>(())
/// ```
///
/// Wrap it first, so that it is the innermost of the app's middleware: CORS, logging and sessions
/// then run around it and see its refusals.
#[derive(Clone)]
pub struct Guards(pub(crate) Arc<Config>);

pub(super) type RefusalHook =
    dyn Fn(&HttpRequest, &Rejection) -> Option<HttpResponse> + Send + Sync;

#[derive(Default)]
pub(crate) struct Config {
    pub(super) rulebook: Arc<Rulebook>,
    pub(super) authenticator: Option<Arc<dyn Authenticator>>,
    pub(super) user: Option<TypeInfo>,
    pub(super) challenge: Option<HeaderValue>,
    pub(super) globals: Vec<Rule>,
    pub(super) public_paths: Vec<PublicPath>,
    /// Only ever used to add a check: a name does not tell which handler will run.
    pub(super) enrolled_names: HashSet<&'static str>,
    #[cfg(any(feature = "testing", feature = "utoipa"))]
    pub(super) handlers: Vec<crate::Target>,
    pub(super) on_refusal: Option<Box<RefusalHook>>,
}

impl Guards {
    /// The gate, for use outside a request. It asks for a guest until [`Gate::for_user`].
    #[must_use]
    pub fn gate(&self) -> Gate {
        Gate::new(Arc::clone(&self.0.rulebook), Arc::new(Guest::default()))
    }
}

impl fmt::Debug for Guards {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Guards").finish_non_exhaustive()
    }
}
