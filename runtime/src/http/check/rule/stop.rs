//! What checking a rule comes to.

use crate::http::{LocalFuture, Rejection};

pub(crate) type Waiting<'a> = LocalFuture<'a, Result<(), Stop>>;

/// A rule's refusal.
pub(crate) struct Stop {
    pub rejection: Rejection,
    /// Who answered a `#[can]`. Only filled in if somebody listens.
    pub detail: Option<String>,
}

impl From<Rejection> for Stop {
    fn from(rejection: Rejection) -> Self {
        Self {
            rejection,
            detail: None,
        }
    }
}
