//! Exact counts. Each is the difference between a long run and a short one, which cancels the
//! set-up.

use std::process::Command;

use anyhow::Result;

use crate::contender::Contender;
use crate::process::{self, number_after};

/// What one go at the work takes from the allocator.
#[derive(Clone, Copy)]
pub struct Heap {
    pub allocations: f64,
    pub bytes: f64,
}

/// Instructions for one go at the work, averaged over `count` of them.
pub fn instructions(contender: Contender, work: &str, count: u32) -> Result<f64> {
    let runs = Runs::of("callgrind", contender, work, count)?;
    runs.each("Collected :")
}

pub fn heap(contender: Contender, work: &str, count: u32) -> Result<Heap> {
    let runs = Runs::of("dhat", contender, work, count)?;
    Ok(Heap {
        allocations: runs.each("bytes in")?,
        bytes: runs.each("Total:")?,
    })
}

struct Runs {
    short: String,
    long: String,
    count: u32,
}

impl Runs {
    fn of(tool: &str, contender: Contender, work: &str, count: u32) -> Result<Self> {
        let program = contender.command(work, "repeat");
        let summary = |count: u32| -> Result<String> {
            let mut valgrind = Command::new("valgrind");
            valgrind
                .arg(format!("--tool={tool}"))
                .arg(format!("--{tool}-out-file=/dev/null"))
                .arg(program.get_program())
                .args(program.get_args())
                // Padded, so that both runs allocate the same for their arguments.
                .arg(format!("{count:09}"));
            Ok(String::from_utf8(process::output(&mut valgrind)?.stderr)?)
        };
        let (short, long) = std::thread::scope(|scope| {
            let short = scope.spawn(|| summary(count));
            let long = summary(2 * count);
            (short.join().expect("the thread does not panic"), long)
        });
        Ok(Self {
            short: short?,
            long: long?,
            count,
        })
    }

    fn each(&self, label: &str) -> Result<f64> {
        let total = |summary| number_after::<f64>(summary, label);
        Ok((total(&self.long)? - total(&self.short)?) / f64::from(self.count))
    }
}
