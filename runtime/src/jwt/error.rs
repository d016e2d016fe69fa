use std::{error, fmt, io};

/// Why a key, or the provider that has it, cannot be used. It never quotes a key or a secret.
#[derive(Clone, Debug)]
pub struct KeyError(pub(super) String);

impl fmt::Display for KeyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl error::Error for KeyError {}

/// Lets `?` stand in a `main` that returns `io::Result`.
impl From<KeyError> for io::Error {
    fn from(error: KeyError) -> Self {
        Self::other(error)
    }
}

/// Never a 401, which would sign a good user out.
#[cfg(feature = "oidc")]
pub(super) fn unavailable(cause: &str) -> crate::Rejection {
    tracing::error!(target: "nestguard", cause, "a token cannot be checked now");
    crate::Rejection::new(503)
}
