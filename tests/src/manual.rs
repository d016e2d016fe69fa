//! Runs the examples of the pages under `docs/`.

#[doc = include_str!("../../docs/abilities.md")]
mod abilities {}

#[doc = include_str!("../../docs/from-casl.md")]
mod from_casl {}

#[doc = include_str!("../../docs/sql-filters.md")]
mod sql_filters {}
