//! A whole request with an RS256 token.

use anyhow::Result;

use super::Section;
use crate::contender::{self, AWS_LC, JWT};
use crate::report::{Targets, figure, header, ratio, row};

pub const SECTION: Section = Section {
    name: "tokens",
    title: "A request with an RS256 token",
    is_timed: true,
    prepare,
    measure,
};

pub fn prepare() -> Result<()> {
    contender::build_alone("bench-tokens")?;
    [AWS_LC, JWT]
        .iter()
        .try_for_each(|it| it.expect_answers("first", "true"))
}

fn measure(targets: &mut Targets) -> Result<()> {
    let times = contender::nanoseconds(&[(AWS_LC, "first"), (JWT, "first"), (JWT, "again")])?;
    header(&["Check", "CPU ns", "Against by hand"]);
    let names = [
        "By hand, on aws-lc",
        "nestguard, a new token",
        "nestguard, the same again",
    ];
    for (name, time) in names.iter().zip(&times) {
        row(&[name, &figure(*time), &ratio(time / times[0])]);
    }
    targets.at_most("A new token, against by hand", 1.1, times[1] / times[0]);
    targets.at_most(
        "The same token again, against by hand",
        0.15,
        times[2] / times[0],
    );
    Ok(())
}
