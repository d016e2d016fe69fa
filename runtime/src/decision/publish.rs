//! Tells the log, the audit hook and a listening test of a decision.

use std::cell::LazyCell;

use tracing::Level;
use tracing::level_filters::LevelFilter;

use super::Explanation;

pub(crate) type Listener<'a> = dyn Fn(&Explanation) + Send + Sync + 'a;

/// Whether a refusal's explanation would be read.
pub(crate) fn is_heard(listener: Option<&Listener<'_>>) -> bool {
    #[cfg(feature = "testing")]
    if super::recorder::is_on() {
        return true;
    }
    listener.is_some()
        || tracing::event_enabled!(target: "nestguard", Level::INFO)
        || log::log_enabled!(target: "nestguard", log::Level::Info)
}

/// What hangs on an answer. A page asks many questions only to hide buttons, and their "no" would
/// drown the real refusals in a log.
#[derive(Clone, Copy)]
pub(crate) enum Stakes {
    Asked,
    Enforced,
}

/// Tells `tracing` and the listener of a decision. `explain` runs only if one of them listens.
#[inline] // With the others in this file, it saves 17 instructions in a check.
pub(crate) fn publish(
    allowed: bool,
    stakes: Stakes,
    listener: Option<&Listener<'_>>,
    explain: impl Fn() -> Explanation,
) {
    if would_publish(allowed, stakes, listener) {
        tell(levels(allowed, stakes).0, listener, &explain);
    }
}

/// A quick test that errs towards yes. The hottest paths ask it before they gather any details.
#[inline]
pub(crate) fn would_publish(
    allowed: bool,
    stakes: Stakes,
    listener: Option<&Listener<'_>>,
) -> bool {
    #[cfg(feature = "testing")]
    if super::recorder::is_on() {
        return true;
    }
    let (level, log_level) = levels(allowed, stakes);
    listener.is_some() || level <= LevelFilter::current() || log_level <= log::max_level()
}

/// Without a subscriber, `tracing` hands its events to `log`, which has levels of its own.
#[inline]
fn levels(allowed: bool, stakes: Stakes) -> (Level, log::Level) {
    match (allowed, stakes) {
        (true, _) => (Level::TRACE, log::Level::Trace),
        (false, Stakes::Asked) => (Level::DEBUG, log::Level::Debug),
        (false, Stakes::Enforced) => (Level::INFO, log::Level::Info),
    }
}

/// Apart from `publish`, so that its callers do not each hold a copy of the events.
fn tell(level: Level, listener: Option<&Listener<'_>>, explain: &dyn Fn() -> Explanation) {
    let explanation = LazyCell::new(explain);
    // Text goes in as fields, which subscribers escape, and never into the message.
    macro_rules! event {
        ($level:ident, $message:literal) => {
            tracing::$level!(
                target: "nestguard",
                user = explanation.user(),
                question = explanation.question(),
                decider = ?explanation.decider(),
                reason = explanation.reason(),
                $message,
            )
        };
    }
    match level {
        Level::TRACE => event!(trace, "allowed"),
        Level::DEBUG => event!(debug, "refused"),
        _ => event!(info, "refused"),
    }
    #[cfg(feature = "testing")]
    if super::recorder::is_on() {
        super::recorder::hear(&explanation);
    }
    if let Some(listener) = listener {
        listener(&explanation);
    }
}
