//! An enrolled handler's way in, and what handlers take as arguments.

mod current;
mod endpoint;
mod extracting;
mod guarded;
mod model;

pub use current::{CurrentAbility, CurrentUser};
pub use endpoint::Endpoint;
#[cfg(feature = "testing")]
pub(crate) use endpoint::Reached;
pub use guarded::{Guarded, Handler};
pub use model::Bound;
