//! `Rejection`, and the one place where it becomes a response.

mod body;
mod dress;
mod rejection;
mod response;

pub(crate) use dress::Dress;
pub use rejection::Rejection;
pub(crate) use rejection::with_sources;
pub(crate) use response::log_failure;
