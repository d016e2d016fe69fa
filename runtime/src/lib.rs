//! Authorization for actix-web.

// Lets generated code name `::nestguard` in this crate's own tests.
extern crate self as nestguard;

mod decision;

pub use decision::{Decider, Decision, Explanation, Refusal, Status};

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
