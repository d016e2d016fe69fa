//! Whether memory stays flat.

use anyhow::{Context, Result};

use super::{Section, requests, tokens};
use crate::contender::{JWT, NESTGUARD};
use crate::process;
use crate::report::{Targets, figure, header, row};

pub const SECTION: Section = Section {
    name: "memory",
    title: "Resident anonymous memory over a million requests",
    is_timed: false,
    prepare: || requests::prepare().and_then(|()| tokens::prepare()),
    measure,
};

fn measure(targets: &mut Targets) -> Result<()> {
    header(&["Requests", "KiB before", "KiB after"]);
    let mut growth = 0.0_f64;
    for (label, contender, work) in [
        ("Allowed reads", NESTGUARD, "GET:admin:1"),
        ("Refused reads", NESTGUARD, "GET:member:1"),
        ("Allowed writes", NESTGUARD, "POST:admin:1"),
        ("Each with a token of its own", JWT, "distinct"),
    ] {
        let sizes = process::stdout(contender.command(work, "memory").arg("1000000"))?;
        let (before, after) = sizes.split_once(' ').context("expected two sizes")?;
        let (before, after) = (before.parse()?, after.parse()?);
        row(&[label, &figure(before), &figure(after)]);
        growth = growth.max(after - before);
    }
    targets.none("KiB gained over a million requests", growth);
    Ok(())
}
