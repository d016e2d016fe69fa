//! The sections of the report, in order.

mod catalog;
mod compile;
mod decisions;
mod gate;
mod loopback;
mod memory;
mod requests;
mod routes;
mod services;
mod tokens;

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

pub const SECTIONS: [Section; 11] = [
    requests::SECTION,
    routes::SECTION,
    tokens::SECTION,
    memory::SECTION,
    loopback::SECTION,
    decisions::SECTION,
    gate::SECTION,
    catalog::SECTION,
    services::RELATIONS,
    services::AUTHZEN,
    compile::SECTION,
];
