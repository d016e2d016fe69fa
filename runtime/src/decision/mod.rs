//! Answers: what was decided, why, and the error that a "no" becomes.

mod answer;
mod cause;
mod explanation;
mod publish;
#[cfg(feature = "testing")]
pub(crate) mod recorder;
mod refusal;
mod reply;
mod status;

pub use answer::Decision;
pub(crate) use cause::{BoxError, log_failure, take_over};
pub use explanation::{Decider, Explanation};
pub(crate) use publish::{Listener, Stakes, is_heard, publish, would_publish};
pub use refusal::{NESTGUARD_ERRORS, Refusal, Responding};
pub(crate) use reply::Reply;
pub use status::Status;
pub(crate) use status::sealed::Code as StatusCode;
