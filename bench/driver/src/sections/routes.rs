//! How the cost of a request grows with the app.

use anyhow::Result;

use super::{Section, requests};
use crate::contender::{BARE, GRANTS_ENUM, NESTGUARD};
use crate::report::{Targets, figure, header, row};
use crate::valgrind;

pub const SECTION: Section = Section {
    name: "routes",
    title: "Instructions above bare, by number of routes",
    is_timed: false,
    prepare: requests::prepare,
    measure,
};

fn measure(targets: &mut Targets) -> Result<()> {
    header(&[
        "Request",
        "Routes",
        "Bare, in all",
        "nestguard, allowed",
        "grants-enum, allowed",
        "nestguard, refused",
        "grants-enum, refused",
    ]);
    let mut reads = Vec::new();
    for method in ["GET", "POST"] {
        for routes in [1, 100, 1_000] {
            let count = |contender, role| {
                valgrind::instructions(contender, &format!("{method}:{role}:{routes}"), 400)
            };
            let bare = count(BARE, "admin")?;
            let ours = count(NESTGUARD, "admin")? - bare;
            row(&[
                method,
                &figure(routes.into()),
                &figure(bare),
                &figure(ours),
                &figure(count(GRANTS_ENUM, "admin")? - bare),
                &figure(count(NESTGUARD, "member")? - bare),
                &figure(count(GRANTS_ENUM, "member")? - bare),
            ]);
            if method == "GET" {
                reads.push(ours);
            }
        }
    }
    // The counts are not exact at 1,000 routes: actix's start-up hashes with a random seed.
    let what = "Our share of a read at 1,000 routes, against 1 route";
    targets.at_most(what, 1.1, reads[2] / reads[0]);
    Ok(())
}
