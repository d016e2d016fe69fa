//! The builder, and its start-up checks.

mod builder;
mod verify;

pub use builder::GuardsBuilder;
