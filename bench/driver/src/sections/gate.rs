//! `Gate::allows` with a sync policy method.

use anyhow::Result;

use super::Section;
use crate::contender::{self, BY_HAND, Contender, NESTGUARD};
use crate::report::{Targets, figure, header, ratio, row};
use crate::valgrind;

pub const SECTION: Section = Section {
    name: "gate",
    title: "`Gate::allows` with a sync policy method",
    is_timed: true,
    prepare,
    measure,
};

const ENTRIES: [(Contender, &str); 2] = [(BY_HAND, "gate"), (NESTGUARD, "gate")];

fn prepare() -> Result<()> {
    contender::build_ours_and_grants()?;
    NESTGUARD.expect_answers("gate", &BY_HAND.answers("gate")?)
}

fn measure(targets: &mut Targets) -> Result<()> {
    let times = contender::nanoseconds(&ENTRIES)?;
    header(&[
        "Contender",
        "CPU ns",
        "Against by-hand",
        "Instructions",
        "Allocations",
    ]);
    for ((contender, work), time) in ENTRIES.into_iter().zip(&times) {
        let heap = valgrind::heap(contender, work, 10_000)?;
        let instructions = valgrind::instructions(contender, work, 10_000)?;
        row(&[
            contender.name,
            &figure(*time),
            &ratio(time / times[0]),
            &figure(instructions.round()),
            &figure(heap.allocations),
        ]);
        if contender == NESTGUARD {
            targets.count_at_most("Instructions in `Gate::allows`", 400.0, instructions);
            targets.none("Allocations in `Gate::allows`", heap.allocations);
        }
    }
    Ok(())
}
