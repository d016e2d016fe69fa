use std::error::Error;
use std::fmt;

use crate::decision::Refusal;

/// A rule that cannot be loaded, built, exported or turned into SQL.
///
/// As a [`Refusal`] it is a failure, which a handler answers with 500.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleError {
    index: Option<usize>,
    cause: String,
}

impl RuleError {
    pub(crate) fn at(index: usize, cause: impl fmt::Display) -> Self {
        Self {
            index: Some(index),
            ..Self::new(cause)
        }
    }

    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        // Causes quote their input, which can be as long as the file.
        const MAX_BYTES: usize = 1000;
        let mut cause = cause.to_string();
        if let Some(end) = (MAX_BYTES..cause.len()).find(|at| cause.is_char_boundary(*at)) {
            cause.replace_range(end.., "…");
        }
        Self { index: None, cause }
    }

    /// The position of the guilty rule, from 0. `None` if no single rule is at fault.
    #[must_use]
    pub fn index(&self) -> Option<usize> {
        self.index
    }
}

impl fmt::Display for RuleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.index {
            Some(index) => write!(f, "rule {index}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl Error for RuleError {}

impl From<RuleError> for Refusal {
    fn from(error: RuleError) -> Self {
        Self::failure(error)
    }
}
