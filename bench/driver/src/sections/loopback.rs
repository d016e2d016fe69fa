//! A real server under wrk.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::{Section, requests};
use crate::contender::{BARE, Contender, GRANTS_ENUM, NESTGUARD};
use crate::process::{self, number_after};
use crate::report::{Targets, figure, header, ratio, row};

pub const SECTION: Section = Section {
    name: "loopback",
    title: "Requests a second over loopback",
    is_timed: true,
    prepare: requests::prepare,
    measure,
};

const CONTENDERS: [Contender; 3] = [BARE, NESTGUARD, GRANTS_ENUM];
const ROUNDS: usize = 15;

#[derive(Clone, Copy)]
struct Rate {
    per_second: f64,
    per_cpu_second: f64,
}

fn measure(targets: &mut Targets) -> Result<()> {
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        let [bare, ours, grants] = CONTENDERS.map(load);
        rounds.push([bare?, ours?, grants?]);
    }
    // Ratios are taken within a round, since the machine's speed drifts between rounds.
    let median = |value: &dyn Fn(&[Rate; 3]) -> f64| {
        let mut values: Vec<_> = rounds.iter().map(value).collect();
        values.sort_by(f64::total_cmp);
        values[ROUNDS / 2]
    };
    header(&[
        "Contender",
        "A second",
        "Against bare",
        "A second of server CPU",
        "Against bare",
    ]);
    for (place, contender) in CONTENDERS.into_iter().enumerate() {
        let share = median(&|round| round[place].per_second / round[0].per_second);
        let cpu_share = median(&|round| round[place].per_cpu_second / round[0].per_cpu_second);
        row(&[
            contender.name,
            &figure(median(&|round| round[place].per_second)),
            &ratio(share),
            &figure(median(&|round| round[place].per_cpu_second)),
            &ratio(cpu_share),
        ]);
        if contender == NESTGUARD {
            targets.at_least("Requests a second, against bare", 0.95, share);
        }
    }
    Ok(())
}

/// One second of load on a new server, which ends when its standard input is dropped.
fn load(contender: Contender) -> Result<Rate> {
    let mut server = contender.command(requests::ALLOWED_READ, "serve");
    let mut server = server
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut lines = BufReader::new(server.stdout.take().context("no output")?).lines();
    let port: u16 = lines.next().context("the server did not start")??.parse()?;

    let summary = process::stdout(
        Command::new("wrk")
            .args(["-t1", "-c32", "-d1s", "-H", "x-role: admin"])
            .arg(format!("http://127.0.0.1:{port}/cats")),
    );
    server.wait()?;
    let summary = summary?;
    let cpu_seconds: f64 = lines.next().context("the server crashed")??.parse()?;

    let failed = summary.contains("Non-2xx") || summary.contains("Socket errors");
    ensure!(!failed, "{} failed requests:\n{summary}", contender.name);
    let total = summary.lines().find(|line| line.contains("requests in"));
    let total: f64 = number_after(total.context("wrk gave no total")?, "")?;
    Ok(Rate {
        per_second: number_after(&summary, "Requests/sec:")?,
        per_cpu_second: total / cpu_seconds,
    })
}
