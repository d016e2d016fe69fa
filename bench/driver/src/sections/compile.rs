//! What the attributes add to a build.

use std::process::Command;
use std::time::SystemTime;

use anyhow::{Context, Result};

use super::Section;
use crate::process;
use crate::report::{Targets, header, ratio, row};

pub const SECTION: Section = Section {
    name: "compile",
    title: "Compiling a crate with 200 handlers",
    is_timed: true,
    prepare,
    measure,
};

struct Build {
    arguments: &'static [&'static str],
    rounds: usize,
    target: &'static str,
}

const BUILDS: [Build; 2] = [
    Build {
        arguments: &["build"],
        rounds: 5,
        target: "Debug build of 200 handlers, against bare",
    },
    Build {
        arguments: &["build", "--release"],
        rounds: 2,
        target: "Release build of 200 handlers, against bare",
    },
];

/// Linux reports CPU time in hundredths of a second.
const TICKS_A_SECOND: f64 = 100.0;

fn prepare() -> Result<()> {
    // The library is empty: this builds the dependencies alone.
    BUILDS
        .iter()
        .try_for_each(|build| process::build(build.command().arg("--lib")))
}

fn measure(targets: &mut Targets) -> Result<()> {
    header(&[
        "Command",
        "Bare, CPU s",
        "With `nestguard::routes`",
        "With actix's macros",
    ]);
    for build in BUILDS {
        let mut least = [f64::INFINITY; 3];
        for _ in 0..build.rounds {
            for (least, program) in least.iter_mut().zip(["bare", "routed", "annotated"]) {
                *least = least.min(build.cpu_seconds(program)?);
            }
        }
        let [bare, routed, annotated] = least;
        row(&[
            &format!("`cargo {}`", build.arguments.join(" ")),
            &format!("{bare:.1}"),
            &ratio(routed / bare),
            &ratio(annotated / bare),
        ]);
        targets.at_most(build.target, 1.15, routed / bare);
    }
    Ok(())
}

impl Build {
    fn command(&self) -> Command {
        let mut cargo = Command::new("cargo");
        cargo.args(self.arguments).env("CARGO_INCREMENTAL", "0");
        cargo.args(["--package", "bench-handlers"]);
        cargo
    }

    fn cpu_seconds(&self, program: &str) -> Result<f64> {
        // The programs read this variable, so a new value makes cargo compile them again.
        let stamp = format!("{:?}", SystemTime::now());
        let start = children_cpu_ticks()?;
        process::output(
            self.command()
                .args(["--bin", program])
                .env("BUILD_STAMP", stamp),
        )?;
        Ok((children_cpu_ticks()? - start) / TICKS_A_SECOND)
    }
}

/// `cutime` plus `cstime`, which are fields 16 and 17. The name in parentheses is field 2.
fn children_cpu_ticks() -> Result<f64> {
    let stat = std::fs::read_to_string("/proc/self/stat")?;
    let (_, fields) = stat
        .rsplit_once(')')
        .context("no name in /proc/self/stat")?;
    let fields = fields.split_whitespace().skip(13).take(2);
    fields.map(|ticks| Ok(ticks.parse::<f64>()?)).sum()
}
