//! The middleware: `Guards` around the app, and `Require` around a part of it.

mod config;
mod guards;
mod pool;
#[cfg(feature = "testing")]
pub(crate) mod probe;
mod require;
mod serving;
mod unshared;
mod way;

pub(crate) use config::Config;
pub use guards::Guards;
pub use require::Require;
