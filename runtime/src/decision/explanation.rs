use std::cell::LazyCell;
use std::fmt;

use serde::Serialize;
use tracing::Level;
use tracing::level_filters::LevelFilter;

/// Which guard, hook, policy method or rule made a decision, and why.
///
/// It is meant for logs, audits and tests, and never reaches the client.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Explanation {
    allowed: bool,
    user: Option<String>,
    question: String,
    decider: Decider,
    reason: String,
}

/// The kind of thing that made a decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Decider {
    /// The authenticator, or the lack of a signed-in user.
    Authentication,
    /// A global guard or one from `#[use_guards]`.
    Guard,
    /// `#[panel]`.
    Panel,
    /// `#[roles]`.
    Roles,
    /// `#[require_permissions]`.
    Permissions,
    /// `#[tenant_roles]`.
    TenantRoles,
    /// `#[check_policies]`.
    PolicyHandler,
    /// The loader of a `Model`.
    Model,
    /// `#[can]`; the reason tells what the gate made of it.
    Can,
    /// A `before` or `after` hook.
    Hook,
    /// A policy's method or its `before` filter.
    Policy,
    /// A named gate, or an inline check.
    Gate,
    /// An ability's rules.
    Ability,
    /// The route as a whole: every check passed, or it is not set up to be checked.
    Route,
}

impl Explanation {
    pub(crate) fn new(
        allowed: bool,
        question: impl fmt::Display,
        decider: Decider,
        reason: impl fmt::Display,
    ) -> Self {
        Self {
            allowed,
            user: None,
            question: question.to_string(),
            decider,
            reason: reason.to_string(),
        }
    }

    pub(crate) fn asked_by(mut self, user: Option<String>) -> Self {
        self.user = user;
        self
    }

    /// Who asked, if they were signed in and have a `#[principal(id)]`.
    #[must_use]
    pub fn user(&self) -> Option<&str> {
        self.user.as_deref()
    }

    /// Whether the answer was yes.
    #[must_use]
    pub fn is_allowed(&self) -> bool {
        self.allowed
    }

    /// What was asked, such as `POST /cats (app::create)` or `update Post`.
    #[must_use]
    pub fn question(&self) -> &str {
        &self.question
    }

    /// The kind of thing that decided.
    #[must_use]
    pub fn decider(&self) -> Decider {
        self.decider
    }

    /// Who decided and why, such as `roles: needs one of [admin]`. The wording may change.
    #[must_use]
    pub fn reason(&self) -> &str {
        &self.reason
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.allowed { "allowed" } else { "refused" };
        write!(f, "{verdict} {}: {}", self.question, self.reason)
    }
}

pub(crate) type Listener<'a> = dyn Fn(&Explanation) + Send + Sync + 'a;

/// Whether a refusal's explanation would be read.
pub(crate) fn is_heard(listener: Option<&Listener<'_>>) -> bool {
    #[cfg(feature = "testing")]
    if super::recorder::is_on() {
        return true;
    }
    listener.is_some() || tracing::event_enabled!(target: "nestguard", Level::INFO)
}

/// What hangs on an answer. A page asks many questions only to hide buttons, and their "no" would
/// drown the real refusals in a log.
#[derive(Clone, Copy)]
pub(crate) enum Stakes {
    Asked,
    Enforced,
}

/// Tells `tracing` and the listener of a decision. `explain` runs only if one of them listens.
#[inline]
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
