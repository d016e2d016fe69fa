//! One request's state, its user, and what a guard sees of them.

#[cfg(feature = "testing")]
mod acting;
mod authenticate;
mod context;
mod finder;
mod first_of;
mod identity;
pub(crate) mod load;
mod model;
pub(crate) mod param;
mod routing;
mod state;
pub(crate) mod tenant;
mod trial;

#[cfg(feature = "testing")]
pub(crate) use acting::Acting;
pub use authenticate::{Authenticate, Identified};
pub(crate) use authenticate::{Authenticator, NO_AUTHENTICATOR};
pub use context::ExecutionContext;
pub(crate) use context::{Destination, EarlyRules, Movable};
pub use first_of::{FirstOf, first_of};
pub(crate) use identity::Identity;
pub use model::{Bindable, LoadModel, Model};
pub(crate) use routing::reached_a_resource;
pub(crate) use state::{RequestState, Route, installed};
pub(crate) use trial::Trial;
