//! The route audit: list the app's routes, then ask each where it leads.

mod builder;
mod classify;
mod door;
mod hints;
mod listing;
mod prober;
mod report;
mod route;
mod sample;
mod table;
mod verdict;

pub use builder::AuditBuilder;
pub use report::Audit;
pub use route::{AuditedRoute, Coverage};
