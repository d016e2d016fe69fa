//! Why a check could not be made. The client never sees it, so it must reach the log, and only once.

use std::error::Error;
use std::fmt::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub(crate) type BoxError = Box<dyn Error + Send + Sync>;

/// Shared by the clones of a refusal. If it is due and nobody has logged it, the last one does.
pub(super) struct Cause {
    pub error: BoxError,
    /// The application's code gave it, so it may tell of anything.
    #[cfg_attr(
        not(feature = "minijinja"),
        expect(dead_code, reason = "templates read it")
    )]
    pub is_foreign: bool,
    /// Something did fail. Until then it may be a spare, as in `ok_or(Rejection::internal(..))`.
    due: AtomicBool,
    told: AtomicBool,
}

impl Cause {
    pub fn new(error: BoxError, is_foreign: bool) -> Self {
        Self {
            error,
            is_foreign,
            due: AtomicBool::new(false),
            told: AtomicBool::new(false),
        }
    }

    pub fn make_due(&self) {
        self.due.store(true, Relaxed);
    }

    pub fn log(&self) {
        if !self.told.load(Relaxed) {
            log_failure(&take_over(self));
        }
    }
}

/// An error with its sources, as one line. Telling it is now the caller's job.
pub(crate) fn take_over(error: &(dyn Error + 'static)) -> String {
    let mut text = String::new();
    for link in std::iter::successors(Some(error), |link| (*link).source()) {
        if let Some(cause) = link.downcast_ref::<Cause>() {
            cause.told.store(true, Relaxed);
        }
        let separator = if text.is_empty() { "" } else { ": " };
        // Writing to a `String` cannot fail.
        let _ = write!(text, "{separator}{link}");
    }
    text
}

pub(crate) fn log_failure(cause: &str) {
    // The cause goes in as a field, which subscribers escape.
    tracing::error!(target: "nestguard", cause, "request failed");
}

impl Drop for Cause {
    fn drop(&mut self) {
        if *self.due.get_mut() {
            self.log();
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.error, f)
    }
}

impl fmt::Debug for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.error, f)
    }
}

impl Error for Cause {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.error.source()
    }
}
