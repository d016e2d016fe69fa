//! Where the file goes, and writing it.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::error::Error;

/// `src/policies` of the package that holds the working directory.
pub fn default_dir() -> Result<PathBuf, Error> {
    let here = std::env::current_dir().map_err(|error| Error::Io(".".into(), error))?;
    here.ancestors()
        .find(|dir| dir.join("Cargo.toml").is_file())
        .map(|package| package.join("src"))
        .filter(|src| src.is_dir())
        .map(|src| src.join("policies"))
        .ok_or(Error::NoPackage)
}

pub fn create(dir: &Path, name: &str, source: &str) -> Result<PathBuf, Error> {
    fs::create_dir_all(dir).map_err(|error| Error::Io(dir.to_owned(), error))?;
    let path = dir.join(name);
    // One system call both checks and creates, and it follows no symbolic link.
    let written = File::create_new(&path).and_then(|mut file| file.write_all(source.as_bytes()));
    match written {
        Ok(()) => Ok(path),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(Error::Exists(path)),
        Err(error) => Err(Error::Io(path, error)),
    }
}
