//! What handlers take as arguments.

mod current;
mod guarded;
mod identified;
mod model;

pub use current::{CurrentAbility, CurrentUser};
pub use guarded::{Endpoint, Guarded, Handler};
pub use model::{Bindable, Bound, LoadModel, Model};
