//! What every contender shares. The driver starts each as `PROGRAM CONTENDER WORK MODE [COUNT]`
//! and reads one line.

pub mod articles;
mod measure;

pub use measure::{Repeated, Work, measure};

/// The contender and the work that the command line names.
pub fn chosen() -> (String, String) {
    (argument(1), argument(2))
}

/// What the driver wants to know about the work.
pub fn mode() -> String {
    argument(3)
}

fn argument(position: usize) -> String {
    std::env::args()
        .nth(position)
        .expect("usage: PROGRAM CONTENDER WORK MODE [COUNT]")
}
