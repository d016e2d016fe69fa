use std::borrow::Cow;
use std::error::Error;
use std::fmt;
use std::sync::Arc;

use super::cause::{BoxError, Cause, take_over};
use super::{Decider, Reply};

/// Why an ability or a gate did not say yes: it said no, or it could not decide.
///
/// This is a plain error, for jobs and handlers alike. In a handler, `?` turns it into a
/// response: a denial keeps its status and message, and a failure is a 500.
///
/// `Display` shows only what a client may see. A failure's [`cause`](Self::cause) is in `Debug` and
/// is the error's `source`, and it is logged once whatever becomes of the value.
#[derive(Clone, Debug)]
pub struct Refusal(Box<Inner>);

#[derive(Clone, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
struct Inner {
    status: Option<u16>,
    message: Option<Cow<'static, str>>,
    /// The response names no `error`, like that of NestJS's plain `HttpException`.
    bare: bool,
    /// It is an answer, whatever its status.
    decided: bool,
    /// Its cause may pass, so it is a 503.
    is_outage: bool,
    /// No code of the application stands between it and the response, whose `error()` it will be.
    is_direct: bool,
    decider: Option<Decider>,
    fields: Vec<String>,
    reply: Option<Arc<Reply>>,
    cause: Option<Arc<Cause>>,
}

/// An error type with `#[derive(Respond)]`, in the link-time registry.
#[doc(hidden)]
pub struct Responding(pub fn(&(dyn Error + 'static)) -> Option<Refusal>);

#[doc(hidden)]
#[linkme::distributed_slice]
pub static NESTGUARD_ERRORS: [Responding];

impl Refusal {
    pub(crate) fn new(status: Option<u16>, message: Option<Cow<'static, str>>) -> Self {
        Self(Box::new(Inner {
            status,
            message,
            ..Inner::default()
        }))
    }

    /// A check that could not be made. The cause is for the log, and should name the fix.
    pub(crate) fn failure(cause: impl Into<BoxError>) -> Self {
        Self::new(None, None)
            .with_cause(Cause::new(cause.into(), false))
            .due()
    }

    /// A failure that may pass, and so a 503.
    #[cfg(feature = "authzen")]
    pub(crate) fn outage(cause: impl Into<BoxError>) -> Self {
        let mut failure = Self::failure(cause);
        failure.0.is_outage = true;
        failure
    }

    /// The same with the application's own cause. It is logged once it is [`due`](Self::due).
    pub(crate) fn caused_by(self, cause: impl Into<BoxError>) -> Self {
        self.with_cause(Cause::new(cause.into(), true))
    }

    fn with_cause(mut self, cause: Cause) -> Self {
        self.0.cause = Some(Arc::new(cause));
        self
    }

    /// The refusal that an error is, or has asked to be.
    pub(crate) fn within(error: &(dyn Error + 'static)) -> Option<Self> {
        let own = || NESTGUARD_ERRORS.iter().find_map(|it| it.0(error));
        error.downcast_ref().cloned().or_else(own)
    }

    /// A callback's error. Any that is no refusal is a failure.
    pub(crate) fn from_error(error: impl Into<BoxError>) -> Self {
        let error = error.into();
        let refusal = Self::within(&*error);
        refusal
            .unwrap_or_else(|| Self::new(None, None).caused_by(error))
            .due()
    }

    /// Has the cause logged even if the refusal never becomes our response.
    pub(crate) fn due(self) -> Self {
        self.make_due();
        self
    }

    pub(crate) fn make_due(&self) {
        self.0.cause.iter().for_each(|cause| cause.make_due());
    }

    pub(crate) fn log(&self) {
        self.0.cause.iter().for_each(|cause| cause.log());
    }

    /// [`detail`](Self::detail) with its sources. Telling it is now the caller's job.
    pub(crate) fn take_over(&self) -> String {
        (self.0.cause.as_deref()).map_or_else(|| self.to_string(), |cause| take_over(cause))
    }

    /// What to tell the developer.
    pub(crate) fn detail(&self) -> &dyn fmt::Display {
        self.0.cause.as_deref().map_or(self, |cause| cause)
    }

    #[cfg(feature = "minijinja")]
    pub(crate) fn has_foreign_cause(&self) -> bool {
        self.0.cause.as_ref().is_some_and(|cause| cause.is_foreign)
    }

    pub(crate) fn with_message(mut self, message: Cow<'static, str>) -> Self {
        self.0.message = Some(message);
        self
    }

    pub(crate) fn bare(mut self) -> Self {
        self.0.bare = true;
        self
    }

    pub(crate) fn is_outage(&self) -> bool {
        self.0.is_outage
    }

    pub(crate) fn direct(mut self, is_direct: bool) -> Self {
        self.0.is_direct = is_direct;
        self
    }

    pub(crate) fn is_direct(&self) -> bool {
        self.0.is_direct && self.own_body().is_none()
    }

    pub(crate) fn is_bare(&self) -> bool {
        self.0.bare
    }

    pub(super) fn decided(mut self, decided: bool) -> Self {
        self.0.decided = decided;
        self
    }

    pub(crate) fn by(mut self, decider: Decider) -> Self {
        self.0.decider = Some(decider);
        self
    }

    pub(crate) fn decider(&self) -> Option<Decider> {
        self.0.decider
    }

    pub(crate) fn with_fields(mut self, fields: Vec<String>) -> Self {
        self.0.fields = fields;
        self
    }

    pub(crate) fn with_reply(mut self, reply: Option<Arc<Reply>>) -> Self {
        self.0.reply = reply;
        self
    }

    pub(crate) fn reply(&self) -> Option<&Arc<Reply>> {
        self.0.reply.as_ref()
    }

    pub(crate) fn reply_mut(&mut self) -> &mut Reply {
        Arc::make_mut(self.0.reply.get_or_insert_default())
    }

    /// The body of the application's own error, if this stands for one.
    pub(crate) fn own_body(&self) -> Option<&[u8]> {
        self.reply()?.body.as_deref()
    }

    /// Whether no decision could be made, because of an error or a set-up mistake. An error with a
    /// status of 500 or more is one.
    #[must_use]
    pub fn is_failure(&self) -> bool {
        let lowest = if self.own_body().is_some() { 300 } else { 400 };
        let denies = self.0.decided || self.0.status.is_none_or(|it| (lowest..500).contains(&it));
        self.0.cause.is_some() || !denies
    }

    /// What went wrong, for a failure that has a cause. Keep it from the client.
    #[must_use]
    pub fn cause(&self) -> Option<&(dyn Error + Send + Sync + 'static)> {
        self.0.cause.as_ref().map(|cause| &*cause.error)
    }

    /// The status that the denial asked for, if any.
    #[must_use]
    pub fn status(&self) -> Option<u16> {
        self.0.status
    }

    /// The denial's message for the client, if any.
    #[must_use]
    pub fn message(&self) -> Option<&str> {
        self.0.message.as_deref()
    }

    /// The fields that were refused, where fields were asked about.
    #[must_use]
    pub fn fields(&self) -> &[String] {
        &self.0.fields
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.make_due();
        match (&self.0.cause, self.message(), self.status()) {
            (Some(_), _, _) => f.write_str("Internal server error"),
            (None, Some(message), _) => f.write_str(message),
            (None, None, Some(status)) => write!(f, "refused with status {status}"),
            (None, None, None) => f.write_str("refused"),
        }
    }
}

impl Error for Refusal {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}
