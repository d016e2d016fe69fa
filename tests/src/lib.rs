//! Fixtures that the test suites share.

#[cfg(doctest)]
mod manual;

mod logs;
mod reply;
mod servers;
mod source;
mod trail;

pub use logs::take_log;
pub use reply::{FAILED, FORBIDDEN, NOT_FOUND, Reply, UNAUTHORIZED, request, send};
pub use servers::server;
pub use source::code_in;
pub use trail::{ran, take_trail};
