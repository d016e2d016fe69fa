//! Lets a test overhear the decisions of one request, whatever hooks the set-up has.

use std::cell::RefCell;

use super::Explanation;

thread_local!(static HEARD: RefCell<Option<Vec<Explanation>>> = const { RefCell::new(None) });

pub(super) fn is_on() -> bool {
    HEARD.with_borrow(Option::is_some)
}

pub(super) fn hear(explanation: &Explanation) {
    HEARD.with_borrow_mut(|heard| heard.as_mut().map(|all| all.push(explanation.clone())));
}

/// Adds the decisions of `step` to `heard`. One step is one poll, so that requests which share the
/// thread do not mix.
pub(crate) fn record<T>(heard: &mut Vec<Explanation>, step: impl FnOnce() -> T) -> T {
    struct Restore(Option<Vec<Explanation>>);

    impl Drop for Restore {
        fn drop(&mut self) {
            HEARD.set(self.0.take());
        }
    }

    let _outer = Restore(HEARD.replace(Some(Vec::new())));
    let output = step();
    heard.extend(HEARD.take().unwrap_or_default());
    output
}
