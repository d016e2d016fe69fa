//! Roles as data.

use anyhow::Result;

use super::Section;
use crate::contender::{self, BY_HAND, CASL, CATALOG, Contender, NESTGUARD};
use crate::report::{Targets, figure, header, row};
use crate::valgrind;

pub const SECTION: Section = Section {
    name: "catalog",
    title: "Roles as data",
    is_timed: true,
    prepare,
    measure,
};

const ROWS: [(&str, (Contender, &str)); 7] = [
    ("Load 1,000 roles, in chains of 100", (CATALOG, "load:1000")),
    (
        "Load 10,000 roles, in chains of 100",
        (CATALOG, "load:10000"),
    ),
    (
        "A permission check, among 100 roles",
        (CATALOG, "grants:100"),
    ),
    (
        "A permission check, among 10,000 roles",
        (CATALOG, "grants:10000"),
    ),
    ("Bind 20 rules and check once", (NESTGUARD, "bind")),
    ("The same in CASL, from the stored text", (CASL, "bind")),
    ("The same in CASL, from parsed rules", (CASL, "bind-parsed")),
];

fn prepare() -> Result<()> {
    contender::build_ours_and_grants()?;
    contender::install_packages("casl")?;
    let answers = BY_HAND.answers("check")?;
    ROWS.iter().try_for_each(|(_, (contender, work))| {
        contender.expect_answers(
            work,
            if *contender == CATALOG {
                "true"
            } else {
                &answers
            },
        )
    })
}

fn measure(targets: &mut Targets) -> Result<()> {
    let times = contender::nanoseconds(&ROWS.map(|(_, entry)| entry))?;
    header(&["Work", "CPU ns"]);
    for ((name, _), time) in ROWS.iter().zip(&times) {
        row(&[name, &figure(*time)]);
    }
    // In instructions, since the time also shows which catalog fits the processor's caches.
    let load = |work| valgrind::instructions(CATALOG, work, 2);
    targets.at_most(
        "Instructions to load ten times the roles",
        10.5,
        load("load:10000")? / load("load:1000")?,
    );
    targets.at_most(
        "A permission check among 10,000 roles, against 100",
        1.25,
        times[3] / times[2],
    );
    targets.at_most(
        "Binding and checking, against CASL's faster way",
        1.0,
        times[4] / times[5].min(times[6]),
    );
    Ok(())
}
