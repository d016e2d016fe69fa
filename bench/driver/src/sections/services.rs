//! Work that waits for a server on loopback.

use std::process::Command;

use anyhow::{Context, Result};

use super::Section;
use crate::report::{Targets, figure, header, ratio, row};
use crate::{contender, process};

pub const RELATIONS: Section = Section {
    name: "relations",
    title: "A page of 50 among a million rows on PostgreSQL",
    is_timed: true,
    prepare: || contender::build_alone("bench-services"),
    measure: relations,
};

pub const AUTHZEN: Section = Section {
    name: "authzen",
    title: "Decisions from Cerbos",
    is_timed: true,
    prepare: || {
        contender::build_alone("bench-services")
            .and_then(|()| contender::install_packages("../tests/cerbos"))
    },
    measure: authzen,
};

fn relations(targets: &mut Targets) -> Result<()> {
    if std::env::var_os("NESTGUARD_POSTGRES_URL").is_none() {
        println!("Skipped: it needs NESTGUARD_POSTGRES_URL.");
        return Ok(());
    }
    for (name, ours, by_hand) in table("relations", "Median µs")? {
        targets.at_most(
            &format!("{name}, against a hand-written `EXISTS`"),
            1.2,
            ours / by_hand,
        );
    }
    Ok(())
}

fn authzen(targets: &mut Targets) -> Result<()> {
    let rows = table("decisions", "Median µs, or a count")?;
    targets.at_most(
        "One decision, against a bare request",
        1.1,
        rows[0].1 / rows[0].2,
    );
    targets.count_at_most(&rows[1].0, 10.0, rows[1].1);
    Ok(())
}

/// Prints the program's rows, and what it has to say besides, such as a query's plan.
fn table(work: &str, unit: &str) -> Result<Vec<(String, f64, f64)>> {
    let output = process::output(Command::new("target/release/bench-services").arg(work))?;
    header(&[unit, "nestguard", "By hand", "Ratio"]);
    let mut rows = Vec::new();
    for line in String::from_utf8(output.stdout)?.lines() {
        let (name, figures) = line.split_once('\t').context("no name")?;
        let (ours, by_hand) = figures.split_once('\t').context("no figures")?;
        let (ours, by_hand): (f64, f64) = (ours.parse()?, by_hand.parse()?);
        row(&[
            name,
            &figure(ours),
            &figure(by_hand),
            &ratio(ours / by_hand),
        ]);
        rows.push((name.to_owned(), ours, by_hand));
    }
    if work == "relations" {
        println!("\n```text\n{}```", String::from_utf8(output.stderr)?);
    }
    Ok(rows)
}
