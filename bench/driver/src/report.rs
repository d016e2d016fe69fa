//! Markdown tables, and the verdict on each target.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result};

use crate::process;

pub fn header(cells: &[&str]) {
    println!("| {} |", cells.join(" | "));
    println!("|{}", "---|".repeat(cells.len()));
}

pub fn row(cells: &[&str]) {
    println!("| {} |", cells.join(" | "));
}

/// Rounded, with commas between the thousands. A small fraction keeps one decimal.
pub fn figure(value: f64) -> String {
    if value.abs() < 100.0 && (value - value.round()).abs() >= 0.05 {
        return format!("{value:.1}");
    }
    let mut text = value.abs().round().to_string();
    for place in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(place, ',');
    }
    if value.round() < 0.0 {
        text.insert(0, '-');
    }
    text
}

pub fn ratio(value: f64) -> String {
    if value < 10.0 {
        format!("{value:.2} ×")
    } else {
        format!("{} ×", figure(value.round()))
    }
}

pub fn print_machine() -> Result<()> {
    let cpus = fs::read_to_string("/proc/cpuinfo")?;
    let model = cpus
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(": "))
        .map_or("unknown processor", |(_, model)| model);
    let cores = std::thread::available_parallelism()?;
    let rustc = process::stdout(Command::new("rustc").arg("--version"))?;
    println!("{model}, {cores} cores; {rustc}");
    Ok(())
}

pub fn load_average() -> Result<String> {
    let loads = fs::read_to_string("/proc/loadavg")?;
    let last_minute = loads.split_whitespace().next();
    Ok(last_minute.context("no load average")?.to_owned())
}

#[derive(Default)]
pub struct Targets(Vec<Verdict>);

struct Verdict {
    what: String,
    target: String,
    measured: String,
    is_met: bool,
}

impl Targets {
    pub fn at_most(&mut self, what: &str, limit: f64, measured: f64) {
        let target = format!("at most {limit} ×");
        self.add(what, target, ratio(measured), measured <= limit);
    }

    pub fn at_least(&mut self, what: &str, limit: f64, measured: f64) {
        let target = format!("at least {limit} ×");
        self.add(what, target, ratio(measured), measured >= limit);
    }

    pub fn count_at_most(&mut self, what: &str, limit: f64, measured: f64) {
        self.add(
            what,
            format!("at most {}", figure(limit)),
            figure(measured.round()),
            measured <= limit,
        );
    }

    pub fn none(&mut self, what: &str, measured: f64) {
        self.add(what, "0".to_owned(), figure(measured), measured <= 0.0);
    }

    fn add(&mut self, what: &str, target: String, measured: String, is_met: bool) {
        self.0.push(Verdict {
            what: what.to_owned(),
            target,
            measured,
            is_met,
        });
    }

    pub fn print(&self) {
        println!("\n## Targets\n");
        header(&["What", "Target", "Measured", "Met"]);
        for verdict in &self.0 {
            let met = if verdict.is_met { "yes" } else { "**no**" };
            row(&[&verdict.what, &verdict.target, &verdict.measured, met]);
        }
    }
}
