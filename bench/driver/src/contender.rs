//! Who takes part, and how each is built and started.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::process;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Program {
    Ours,
    Grants,
    Engines,
    Tokens,
    Node,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Contender {
    pub name: &'static str,
    program: Program,
}

pub const NESTGUARD: Contender = Contender::new("nestguard", Program::Ours);
pub const GLOBAL: Contender = Contender::new("nestguard-global", Program::Ours);
pub const OPEN: Contender = Contender::new("nestguard-open", Program::Ours);
pub const CAN: Contender = Contender::new("nestguard-can", Program::Ours);
pub const CATALOG: Contender = Contender::new("nestguard-catalog", Program::Ours);
pub const JWT: Contender = Contender::new("nestguard-jwt", Program::Tokens);
pub const AWS_LC: Contender = Contender::new("aws-lc", Program::Tokens);
pub const BARE: Contender = Contender::new("bare", Program::Ours);
pub const BY_HAND: Contender = Contender::new("by-hand", Program::Ours);
pub const GRANTS_ENUM: Contender = Contender::new("grants-enum", Program::Grants);
pub const GRANTS_STRINGS: Contender = Contender::new("grants-strings", Program::Grants);
pub const CASBIN: Contender = Contender::new("casbin", Program::Engines);
pub const CEDAR: Contender = Contender::new("cedar-policy", Program::Engines);
pub const GATEHOUSE: Contender = Contender::new("gatehouse", Program::Engines);
pub const CASL: Contender = Contender::new("casl", Program::Node);

const ROUNDS: usize = 5;

impl Contender {
    const fn new(name: &'static str, program: Program) -> Self {
        Self { name, program }
    }

    /// Whether valgrind's counts mean anything for it: under a JIT they do not.
    pub fn is_native(self) -> bool {
        self.program != Program::Node
    }

    pub fn command(self, work: &str, mode: &str) -> Command {
        let mut command = Command::new(match self.program {
            Program::Ours => "target/release/bench-ours",
            Program::Grants => "target/release/bench-grants",
            Program::Engines => "target/release/bench-engines",
            Program::Tokens => "target/release/bench-tokens",
            Program::Node => "node",
        });
        if self.program == Program::Node {
            command.arg("casl/bench.mjs");
        }
        command.args([self.name, work, mode]);
        command
    }

    pub fn expect_answers(self, work: &str, expected: &str) -> Result<()> {
        let answers = self.answers(work)?;
        let name = self.name;
        ensure!(
            answers == expected,
            "{name} answers {answers:?} to {work}, not {expected:?}"
        );
        Ok(())
    }

    pub fn answers(self, work: &str) -> Result<String> {
        process::stdout(&mut self.command(work, "answers"))
    }
}

/// The least CPU time of each entry. They take turns, so that a busy spell hits them all.
pub fn nanoseconds(entries: &[(Contender, &str)]) -> Result<Vec<f64>> {
    let mut best = vec![f64::INFINITY; entries.len()];
    for _ in 0..ROUNDS {
        for ((contender, work), best) in entries.iter().zip(&mut best) {
            *best = best.min(process::stdout(&mut contender.command(work, "time"))?.parse()?);
        }
    }
    Ok(best)
}

/// Builds nestguard's side and grants in one go, so that both link the same build of actix.
pub fn build_ours_and_grants() -> Result<()> {
    let packages = ["--package", "bench-ours", "--package", "bench-grants"];
    process::build(release_build().args(packages))
}

/// By itself, so that its cargo features do not leak into the others.
pub fn build_alone(package: &str) -> Result<()> {
    process::build(release_build().args(["--package", package]))
}

pub fn install_packages(folder: &str) -> Result<()> {
    let install = [
        "install",
        "--no-package-lock",
        "--no-audit",
        "--ignore-scripts",
        "--silent",
    ];
    process::build(Command::new("npm").args(install).current_dir(folder))
}

fn release_build() -> Command {
    let mut command = Command::new("cargo");
    command.args(["build", "--release"]);
    command
}
