use std::sync::Arc;

use crate::gate::Rulebook;
use crate::http::check::Globals;
use crate::http::door::Door;
use crate::http::plain::PlainRoutes;
use crate::http::refusal::Dress;
use crate::http::request::Authenticator;
use crate::http::request::tenant::TenantFinders;
use crate::type_info::TypeInfo;

/// The set-up, as each room's own part.
#[derive(Default)]
pub(crate) struct Config {
    pub rulebook: Arc<Rulebook>,
    pub authenticator: Option<Arc<dyn Authenticator>>,
    pub globals: Arc<Globals>,
    pub tenants: Arc<TenantFinders>,
    pub door: Door,
    pub plain: PlainRoutes,
    pub dress: Dress,
    pub strict: bool,
    /// The enrolled handlers that this set-up is for: all, or those of `discover_in`.
    #[cfg(any(feature = "testing", feature = "openapi"))]
    pub handlers: Vec<crate::Target>,
}

impl Config {
    /// The authenticator's user type.
    pub fn user(&self) -> Option<TypeInfo> {
        self.authenticator.as_ref().map(|it| it.user().info)
    }
}
