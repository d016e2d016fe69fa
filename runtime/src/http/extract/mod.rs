//! Mounting, an enrolled handler's way in, and what handlers take as arguments.

mod current;
mod endpoint;
mod extracting;
mod guarded;
pub(crate) mod marker;
mod model;
mod mount;
#[cfg(feature = "testing")]
mod reached;
mod tenant;

pub use current::{CurrentAbility, CurrentUser};
pub use endpoint::Endpoint;
pub(crate) use endpoint::Entrance;
pub use guarded::{Guarded, Handler};
pub use model::Bound;
pub use mount::{At, is_public_in, respond};
#[cfg(feature = "testing")]
pub(crate) use reached::Reached;
pub use tenant::{CurrentTenant, Declares, TenantArgument};
