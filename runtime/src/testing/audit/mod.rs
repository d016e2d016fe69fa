//! The route audit: list the app's routes, then ask each where it leads.

mod access;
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
mod trial;
mod verdict;

pub use access::{Access, AccessTable};
pub use builder::AuditBuilder;
pub use report::Audit;
pub use route::{AuditedRoute, Coverage};
pub use trial::AccessAudit;
