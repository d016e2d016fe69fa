//! The sections of the report, in order.

mod compile;
mod decisions;
mod gate;
mod loopback;
mod memory;
mod requests;
mod routes;

use anyhow::Result;

use crate::report::Targets;

pub struct Section {
    pub name: &'static str,
    pub title: &'static str,
    /// Whether other processes can disturb its figures.
    pub is_timed: bool,
    /// Builds the contenders and checks their answers.
    pub prepare: fn() -> Result<()>,
    pub measure: fn(&mut Targets) -> Result<()>,
}

pub const SECTIONS: [Section; 7] = [
    requests::SECTION,
    routes::SECTION,
    memory::SECTION,
    loopback::SECTION,
    decisions::SECTION,
    gate::SECTION,
    compile::SECTION,
];
