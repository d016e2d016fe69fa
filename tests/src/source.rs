use std::fs;
use std::path::Path;

/// The Rust code of a file or a folder, without comments.
///
/// # Panics
///
/// If it cannot be read.
#[must_use]
#[expect(clippy::unwrap_used, reason = "only tests call it")]
pub fn code_in(path: &Path) -> String {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap();
        return entries.map(|it| code_in(&it.unwrap().path())).collect();
    }
    if path.extension().is_none_or(|extension| extension != "rs") {
        return String::new();
    }
    let text = fs::read_to_string(path).unwrap();
    let lines = text
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    lines.flat_map(|line| [line, "\n"]).collect()
}
