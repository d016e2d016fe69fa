use std::borrow::Cow;
use std::error::Error;
use std::fmt;
use std::sync::Arc;

pub(crate) type BoxError = Box<dyn Error + Send + Sync>;

/// Why an ability or a gate did not say yes: it said no, or it could not decide.
///
/// This is a plain error, for jobs and handlers alike. In a handler, `?` turns it into a
/// response: a denial keeps its status and message, and a failure is a logged 500.
#[derive(Clone, Debug)]
pub struct Refusal(Box<Inner>);

#[derive(Clone, Debug, Default)]
struct Inner {
    status: Option<u16>,
    message: Option<Cow<'static, str>>,
    /// The response names no `error`, like that of NestJS's plain `HttpException`.
    bare: bool,
    fields: Vec<String>,
    cause: Option<Arc<dyn Error + Send + Sync>>,
}

impl Refusal {
    /// A denial.
    pub(crate) fn new(status: Option<u16>, message: Option<Cow<'static, str>>) -> Self {
        Self(Box::new(Inner {
            status,
            message,
            ..Inner::default()
        }))
    }

    /// A check that could not be made. The cause is for the log, and should name the fix.
    pub(crate) fn failure(cause: impl Into<BoxError>) -> Self {
        Self(Box::new(Inner {
            cause: Some(cause.into().into()),
            ..Inner::default()
        }))
    }

    /// A refusal that travelled as a boxed error stays what it was; any other error is a failure.
    pub(crate) fn from_error(error: impl Into<BoxError>) -> Self {
        match error.into().downcast::<Self>() {
            Ok(refusal) => *refusal,
            Err(other) => Self::failure(other),
        }
    }

    pub(crate) fn with_message(mut self, message: Cow<'static, str>) -> Self {
        self.0.message = Some(message);
        self
    }

    pub(crate) fn bare(mut self) -> Self {
        self.0.bare = true;
        self
    }

    pub(crate) fn is_bare(&self) -> bool {
        self.0.bare
    }

    pub(crate) fn with_fields(mut self, fields: Vec<String>) -> Self {
        self.0.fields = fields;
        self
    }

    /// Whether no decision could be made, because of an error or a set-up mistake.
    #[must_use]
    pub fn is_failure(&self) -> bool {
        self.0.cause.is_some()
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
        match (&self.0.cause, self.message(), self.status()) {
            (Some(cause), _, _) => cause.fmt(f),
            (None, Some(message), _) => f.write_str(message),
            (None, None, Some(status)) => write!(f, "refused with status {status}"),
            (None, None, None) => f.write_str("refused"),
        }
    }
}

impl Error for Refusal {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        // `Display` already shows the cause itself.
        self.0.cause.as_deref().and_then(Error::source)
    }
}
