//! "May this user update this article", with no HTTP.

use anyhow::Result;

use super::Section;
use crate::contender::{self, BY_HAND, CASBIN, CASL, CEDAR, Contender, GATEHOUSE, NESTGUARD};
use crate::report::{Targets, figure, header, ratio, row};
use crate::valgrind;

pub const SECTION: Section = Section {
    name: "decisions",
    title: "May this user update this article",
    is_timed: true,
    prepare,
    measure,
};

const CHECK: &str = "check";
const CROWDED: &str = "crowded";
const BUILD: &str = "build";

/// Nobody would build casbin's or Cedar's rules for each request, so they sit out that work.
const ENTRIES: [(Contender, &str); 12] = [
    (NESTGUARD, CHECK),
    (CASL, CHECK),
    (GATEHOUSE, CHECK),
    (CASBIN, CHECK),
    (CEDAR, CHECK),
    (NESTGUARD, CROWDED),
    (CASL, CROWDED),
    (CASBIN, CROWDED),
    (CEDAR, CROWDED),
    (NESTGUARD, BUILD),
    (CASL, BUILD),
    (GATEHOUSE, BUILD),
];

fn prepare() -> Result<()> {
    contender::build_ours_and_grants()?;
    contender::build_alone("bench-engines")?;
    contender::install_packages("casl")?;
    let expected = BY_HAND.answers(CHECK)?;
    ENTRIES
        .iter()
        .try_for_each(|(contender, work)| contender.expect_answers(work, &expected))
}

fn measure(targets: &mut Targets) -> Result<()> {
    let times = contender::nanoseconds(&ENTRIES)?;
    let entries = || ENTRIES.into_iter().zip(times.iter().copied());
    let least = |work: &str, is_ours: bool| {
        entries()
            .filter(|((contender, done), _)| *done == work && (*contender == NESTGUARD) == is_ours)
            .fold(f64::INFINITY, |least, (_, time)| least.min(time))
    };
    let ours = |work| least(work, true);
    let lead = |work| least(work, false) / ours(work);

    header(&[
        "Work",
        "Contender",
        "CPU ns",
        "Against nestguard",
        "Instructions",
        "Allocations",
        "Bytes",
    ]);
    for ((contender, work), time) in entries() {
        let mut counts = [const { String::new() }; 3];
        if contender.is_native() {
            // About a millisecond of work, which valgrind makes a hundred.
            let count = 2 * ((5e5 / time) as u32).clamp(2, 10_000);
            let instructions = valgrind::instructions(contender, work, count)?;
            let heap = valgrind::heap(contender, work, count)?;
            counts = [instructions.round(), heap.allocations, heap.bytes].map(figure);
            if (contender, work) == (NESTGUARD, CHECK) {
                targets.none("Allocations in a check", heap.allocations);
            }
        }
        let label = match work {
            CHECK => "4 rules",
            CROWDED => "1,000 more rules",
            _ => "Build, check, drop",
        };
        let [instructions, allocations, bytes] = &counts;
        let (time, against) = (figure(time), ratio(time / ours(work)));
        row(&[
            label,
            contender.name,
            &time,
            &against,
            instructions,
            allocations,
            bytes,
        ]);
    }
    targets.at_least("A check: lead over the fastest peer", 5.0, lead(CHECK));
    let growth = ours(CROWDED) / ours(CHECK);
    targets.at_most(
        "A check among 1,000 more rules, against 4 rules",
        1.5,
        growth,
    );
    targets.at_least(
        "Build, check, drop: lead over the fastest peer",
        5.0,
        lead(BUILD),
    );
    Ok(())
}
