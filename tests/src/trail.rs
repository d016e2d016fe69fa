//! What ran, in order. Each test has its own thread, and so its own trail.

use std::cell::RefCell;

thread_local!(static TRAIL: RefCell<Vec<String>> = RefCell::default());

/// Records that something ran. Handlers call `ran("handler")`.
pub fn ran(what: impl ToString) {
    TRAIL.with_borrow_mut(|trail| trail.push(what.to_string()));
}

/// Everything recorded since the last call.
pub fn take_trail() -> Vec<String> {
    TRAIL.take()
}
