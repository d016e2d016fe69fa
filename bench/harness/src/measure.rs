//! The ways to run a piece of work.

use std::time::Duration;

use cpu_time::ProcessTime;

/// One contender, set up for one kind of work.
pub trait Work {
    /// Its answers to a fixed list of questions, for the driver to compare.
    fn answers(&mut self) -> String;

    /// Does the work `count` times, an even number. Panics on a wrong answer.
    fn repeat(&mut self, count: u64);
}

/// Work that tells whether it came out right.
pub struct Repeated<F: FnMut() -> bool>(pub F);

impl<F: FnMut() -> bool> Work for Repeated<F> {
    fn answers(&mut self) -> String {
        self.0().to_string()
    }

    fn repeat(&mut self, count: u64) {
        for _ in 0..count {
            assert!(self.0(), "a wrong answer");
        }
    }
}

/// Runs the work in the mode that the command line names, and prints the result.
pub fn measure(mut work: impl Work) {
    let count = || crate::argument(4).parse().expect("COUNT is a number");
    match crate::mode().as_str() {
        "answers" => println!("{}", work.answers()),
        "repeat" => work.repeat(count()),
        "time" => println!("{}", best_nanoseconds(&mut work)),
        "memory" => {
            work.repeat(10_000);
            // The first reading itself touches new pages.
            resident_kib();
            let before = resident_kib();
            work.repeat(count());
            println!("{before} {}", resident_kib());
        }
        other => panic!("no mode is called {other}"),
    }
}

/// CPU time for one go, from the best of several batches: other processes can only add to it.
fn best_nanoseconds(work: &mut impl Work) -> f64 {
    let mut batch = |count| {
        let start = ProcessTime::now();
        work.repeat(count);
        start.elapsed()
    };
    let mut count = 2;
    while batch(count) < Duration::from_millis(5) {
        count *= 2;
    }
    (0..12)
        .map(|_| batch(count).as_secs_f64() * 1e9 / count as f64)
        .fold(f64::INFINITY, f64::min)
}

fn resident_kib() -> u64 {
    // Unlike `status`, this file holds exact counts.
    let totals = std::fs::read_to_string("/proc/self/smaps_rollup").expect("Linux has this file");
    totals
        .lines()
        .find_map(|line| line.strip_prefix("Anonymous:")?.strip_suffix("kB"))
        .and_then(|kib| kib.trim().parse().ok())
        .expect("it lists anonymous memory")
}
