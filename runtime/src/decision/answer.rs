use std::borrow::Cow;
use std::sync::Arc;

use super::{Refusal, Reply, Status};

/// The answer of a gate or a policy, with an optional message and status for the client.
///
/// ```
/// use nestguard::Decision;
///
/// let unpaid = Decision::deny("Upgrade your plan.").with_status(402);
/// assert!(!unpaid.is_allowed());
/// assert_eq!(unpaid.status(), Some(402));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "a decision enforces nothing until it is looked at"]
pub struct Decision {
    allowed: bool,
    status: Option<u16>,
    message: Option<Cow<'static, str>>,
    /// From the error that a callback denied with.
    reply: Option<Arc<Reply>>,
}

impl Decision {
    /// Yes.
    pub fn allow() -> Self {
        true.into()
    }

    /// No, with a message that the client sees in a 403.
    pub fn deny(message: impl Into<Cow<'static, str>>) -> Self {
        Self::from(false).with_message(message)
    }

    /// No, with a status from 400 to 599 in place of 403.
    pub fn deny_with_status(status: impl Status) -> Self {
        Self::from(false).with_status(status)
    }

    /// No, with the very response that a missing record gets.
    pub fn deny_as_not_found() -> Self {
        Self::deny_with_status(404)
    }

    /// Sets the message.
    pub fn with_message(mut self, message: impl Into<Cow<'static, str>>) -> Self {
        self.message = Some(message.into());
        self
    }

    /// Sets the status of a denial. One outside 400 to 599 is answered with 500.
    pub fn with_status(mut self, status: impl Status) -> Self {
        self.status = Some(status.code());
        self
    }

    /// Whether the answer is yes.
    #[must_use]
    pub fn is_allowed(&self) -> bool {
        self.allowed
    }

    /// The message, if one was given.
    #[must_use]
    pub fn message(&self) -> Option<&str> {
        self.message.as_deref()
    }

    /// The status, if one was given.
    #[must_use]
    pub fn status(&self) -> Option<u16> {
        self.status
    }

    pub(crate) fn into_result(self) -> Result<Self, Refusal> {
        if self.allowed {
            Ok(self)
        } else {
            Err(Refusal::new(self.status, self.message)
                .decided(true)
                .with_reply(self.reply))
        }
    }
}

impl Refusal {
    /// A denial as a decision. A failure stays an error.
    pub(crate) fn into_denial(self) -> Result<Decision, Self> {
        let error = self.decided(false);
        if error.is_failure() {
            return Err(error);
        }
        Ok(Decision {
            allowed: false,
            status: error.status(),
            message: error.message().map(|message| message.to_owned().into()),
            reply: error.reply().cloned(),
        })
    }
}

impl From<bool> for Decision {
    fn from(allowed: bool) -> Self {
        Self {
            allowed,
            status: None,
            message: None,
            reply: None,
        }
    }
}
