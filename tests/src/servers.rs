//! Tests that need a server.

use std::io::Write;

/// The URL in this variable. Without one, it says that the tests on that server are skipped.
pub fn server(variable: &str) -> Option<String> {
    let url = std::env::var(variable).ok();
    if url.is_none() {
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        // The test harness would swallow `eprintln!`.
        let mut stderr = std::io::stderr();
        writeln!(stderr, "{test}: skipped where it needs {variable}").unwrap();
    }
    url
}
