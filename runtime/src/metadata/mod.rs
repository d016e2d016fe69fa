//! Typed values on handlers and controllers, and the reflector that reads them.

mod merge;
mod reflector;
mod store;
mod target;

pub use merge::Merge;
pub use reflector::Reflector;
pub use store::Metadata;
pub use target::{Controller, Declaration, Enrolled, NESTGUARD_HANDLERS, Target};
