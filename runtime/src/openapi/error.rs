use std::error::Error;
use std::{fmt, io};

/// The operations whose rules could not be found. Each was left as it was.
#[derive(Clone, PartialEq, Eq)]
pub struct Undocumented(pub(super) Vec<(String, String)>);

impl Undocumented {
    pub(super) fn whole(why: impl fmt::Display) -> Self {
        Self(vec![("the document".to_owned(), why.to_string())])
    }

    /// Each operation, such as `GET /cats/{id}`.
    pub fn operations(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(operation, _)| operation.as_str())
    }
}

impl fmt::Display for Undocumented {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the rules of these OpenAPI operations are not known:")?;
        (self.0.iter()).try_for_each(|(operation, why)| write!(f, "\n  {operation}: {why}"))
    }
}

/// As `Display`, since this is what `main` and `unwrap` print.
impl fmt::Debug for Undocumented {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for Undocumented {}

impl From<Undocumented> for io::Error {
    fn from(error: Undocumented) -> Self {
        Self::other(error)
    }
}
