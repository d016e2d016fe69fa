//! The middleware: `Guards` around the app, and `Require` around a part of it.

mod finish;
mod guards;
mod plain;
mod public_path;
mod require;

pub(super) use plain::warn_of_wrong_guess;
pub(super) use public_path::PublicPath;
pub use require::Require;
