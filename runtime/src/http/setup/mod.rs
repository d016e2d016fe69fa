//! The builder, and its start-up checks.

mod builder;
mod strict;
mod verify;

pub use builder::GuardsBuilder;
