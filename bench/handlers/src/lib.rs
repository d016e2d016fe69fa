//! Empty, so that `cargo build --lib` builds the dependencies of the two programs alone.
