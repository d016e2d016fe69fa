//! Why no policy was written.

use std::path::PathBuf;
use std::{fmt, io};

#[derive(Debug)]
pub enum Error {
    Exists(PathBuf),
    NoPackage,
    /// Two different types would have this name in the new file.
    Clash(String),
    Io(PathBuf, io::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exists(file) => write!(
                f,
                "{} already exists; move it away or choose another name",
                file.display()
            ),
            Self::NoPackage => f.write_str(
                "no package with a `src` directory here; run this inside one, or pass --dir",
            ),
            Self::Clash(name) => write!(
                f,
                "two different types would be called `{name}` in the new file; \
                 rename the policy, or name one of the types through an alias"
            ),
            Self::Io(path, error) => write!(f, "cannot write to {}: {error}", path.display()),
        }
    }
}
