//! The rows that a user may act on, as a sea-query condition for sqlx or SeaORM.
//!
//! The condition selects exactly the rows that [`Ability::can`](crate::Ability::can) accepts.

mod column;
mod dialect;
mod domain;
mod filter;
mod list;
mod logic;

pub use dialect::Dialect;
pub use filter::{Filter, accessible_by};
