//! Builds and runs the contenders, checks that they agree, and prints the tables.

mod contender;
mod process;
mod report;
mod sections;
mod valgrind;

use anyhow::{Result, bail};

use report::Targets;
use sections::{SECTIONS, Section};

fn main() -> Result<()> {
    let names: Vec<String> = std::env::args().skip(1).collect();
    let known = SECTIONS.map(|section| section.name);
    if let Some(name) = names.iter().find(|name| !known.contains(&name.as_str())) {
        let usage = format!("usage: bench/run [{}]...", known.join(" | "));
        if name == "--help" || name == "-h" {
            println!("{usage}");
            return Ok(());
        }
        bail!("no section is called {name}\n{usage}");
    }
    let wanted = |section: &&Section| names.is_empty() || names.iter().any(|n| n == section.name);
    let sections: Vec<_> = SECTIONS.iter().filter(wanted).collect();

    // Nothing is measured until everything is built and gives the right answers.
    for section in &sections {
        (section.prepare)()?;
    }
    report::print_machine()?;
    let mut targets = Targets::default();
    for section in sections {
        println!("\n## {}\n", section.title);
        (section.measure)(&mut targets)?;
        if section.is_timed {
            println!("\nLoad average: {}", report::load_average()?);
        }
    }
    targets.print();
    Ok(())
}
