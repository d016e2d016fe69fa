//! The rows that a user may act on, as a condition for an SQL query.
//!
//! It comes as text and values for any driver, with the feature `sea-query` as a condition for that
//! crate and SeaORM, and with `diesel` as an expression. It selects exactly the rows that
//! [`Ability::can`](crate::Ability::can) accepts, and never one in which a rule would compare a
//! value that it does not recognise.

mod column;
mod compare;
mod dialect;
mod domain;
mod filter;
#[cfg(feature = "diesel")]
mod for_diesel;
#[cfg(feature = "sea-query")]
mod for_sea_query;
mod fragment;
mod from_gate;
mod list;
mod logic;
mod recognise;
mod relation;
mod reroot;
mod text;
mod value;

pub use dialect::Dialect;
pub use filter::{Filter, accessible_by};
#[cfg(feature = "diesel")]
pub use for_diesel::DieselFilter;
pub use text::{Part, Sql};
pub use value::Value;
