//! Answers: what was decided, why, and the error that a "no" becomes.

mod answer;
mod explanation;
mod publish;
#[cfg(feature = "testing")]
pub(crate) mod recorder;
mod refusal;
mod status;

pub use answer::Decision;
pub use explanation::{Decider, Explanation};
pub(crate) use publish::{Listener, Stakes, is_heard, publish, would_publish};
pub(crate) use refusal::BoxError;
pub use refusal::Refusal;
pub use status::Status;
pub(crate) use status::sealed::Code as StatusCode;
