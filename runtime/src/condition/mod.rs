//! Conditions: one tree that the in-memory check, the SQL filter and the JSON export all read.

mod fit;
mod holds;
mod operand;
mod pattern;
mod respell;
mod set;
mod tree;
mod typed;

pub(crate) use fit::Lacking;
pub use operand::Operand;
pub(crate) use pattern::Pattern;
pub(crate) use set::Set;
pub(crate) use tree::{Order, Path, Test, Tree};
pub use typed::Condition;
