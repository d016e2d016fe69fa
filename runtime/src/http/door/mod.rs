//! Before routing: guests, open routes and `before_routing` guards.

mod entry;
mod exit;
mod lookout;
pub(crate) mod mounted;
mod open;
mod rivals;
mod settings;

pub(crate) use lookout::Lookout;
#[cfg(feature = "testing")]
pub(crate) use lookout::Pass;
pub(crate) use open::Open;
pub(crate) use settings::Door;
