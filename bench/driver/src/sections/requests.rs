//! One allowed request, in process.

use anyhow::Result;

use super::Section;
use crate::contender::{self, BARE, Contender, GLOBAL, GRANTS_ENUM, GRANTS_STRINGS, NESTGUARD};
use crate::report::{Targets, figure, header, ratio, row};
use crate::valgrind;

pub const SECTION: Section = Section {
    name: "requests",
    title: "One allowed request",
    is_timed: true,
    prepare,
    measure,
};

pub const ALLOWED_READ: &str = "GET:admin:1";
const CONTENDERS: [Contender; 5] = [BARE, NESTGUARD, GLOBAL, GRANTS_ENUM, GRANTS_STRINGS];

pub fn prepare() -> Result<()> {
    contender::build_ours_and_grants()?;
    for work in [
        "GET:admin:1",
        "POST:admin:1",
        "GET:admin:1000",
        "POST:admin:1000",
    ] {
        BARE.expect_answers(work, "ok ok ok")?;
        for contender in [NESTGUARD, GLOBAL, GRANTS_ENUM, GRANTS_STRINGS] {
            contender.expect_answers(work, "ok 403 401")?;
        }
    }
    Ok(())
}

fn measure(targets: &mut Targets) -> Result<()> {
    let times = contender::nanoseconds(&CONTENDERS.map(|contender| (contender, ALLOWED_READ)))?;
    let counts = CONTENDERS.map(|contender| valgrind::instructions(contender, ALLOWED_READ, 2_000));
    let [bare, ours, global, grants, strings] = counts;
    let counts @ [bare, ours, global, grants, _] = [bare?, ours?, global?, grants?, strings?];

    header(&[
        "Contender",
        "Instructions",
        "Above bare",
        "Against grants-enum",
        "Allocations",
        "Bytes",
        "CPU ns",
    ]);
    for ((contender, count), time) in CONTENDERS.into_iter().zip(counts).zip(times) {
        let heap = valgrind::heap(contender, ALLOWED_READ, 200)?;
        row(&[
            contender.name,
            &figure(count),
            &figure((count - bare).round()),
            &ratio((count - bare) / (grants - bare)),
            &figure(heap.allocations),
            &figure(heap.bytes),
            &figure(time),
        ]);
    }
    for (mode, count) in [("`.deny_guests()`", ours), ("`.global(AuthGuard)`", global)] {
        let what = format!("A read under {mode}: instructions above bare, against grants-enum");
        targets.at_most(&what, 0.6, (count - bare) / (grants - bare));
    }
    Ok(())
}
