//! A `bool` or a list has no room for a failure, which would pass for an ordinary no.

use std::cell::RefCell;

use super::ruling::Ruling;
use crate::decision::Refusal;

thread_local!(static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) });

#[derive(Default)]
struct Watch {
    first: Option<String>,
}

/// Makes it known if the ruling is a failure, and tells whether it is.
#[inline] // This saves 8 instructions in a check.
pub(super) fn report(ruling: Option<Ruling<'_>>) -> bool {
    // A broken ability has said so when it was built.
    let mistake = ruling.filter(|it| !matches!(it, Ruling::Rule(_) | Ruling::Broken(_)));
    mistake.inspect(|mistake| tell(*mistake)).is_some()
}

#[cold]
fn tell(mistake: Ruling<'_>) {
    let cause = mistake.to_string();
    let is_watched = WATCH.with_borrow_mut(|watch| {
        let watch = watch.as_mut();
        watch
            .map(|it| it.first.get_or_insert_with(|| cause.clone()))
            .is_some()
    });
    if !is_watched {
        tracing::error!(target: "nestguard", cause, "an ability could not answer, and says no");
    }
}

/// Runs code that asks abilities. If a check could not be made, its result means nothing.
pub(crate) fn watching<T>(ask: impl FnOnce() -> T) -> Result<T, Refusal> {
    struct Restore(Option<Watch>);

    impl Drop for Restore {
        fn drop(&mut self) {
            WATCH.set(self.0.take());
        }
    }

    let _outer = Restore(WATCH.replace(Some(Watch::default())));
    let answer = ask();
    let mistake = WATCH.take().and_then(|watch| watch.first);
    mistake.map_or(Ok(answer), |cause| Err(Refusal::failure(cause)))
}
