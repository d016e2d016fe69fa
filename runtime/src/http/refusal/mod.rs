//! `Rejection`, and the one place where it becomes a response.

mod body;
mod dress;
mod own;
mod rejection;
mod response;

pub(crate) use dress::Dress;
pub use own::responding;
pub use rejection::Rejection;
