//! Work that waits for a server. Each prints lines of `NAME<TAB>OURS<TAB>BY HAND`.

mod decisions;
mod relations;

use std::time::Instant;

use anyhow::{Result, bail};

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("relations") => relations::run().await,
        Some("decisions") => decisions::run().await,
        _ => bail!("usage: bench-services relations | decisions"),
    }
}

/// Prints the median microseconds of each. They take turns, so that a busy spell hits both.
async fn compare(
    name: &str,
    rounds: usize,
    ours: impl AsyncFn() -> Result<()>,
    by_hand: impl AsyncFn() -> Result<()>,
) -> Result<()> {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..rounds {
        let start = Instant::now();
        ours().await?;
        let middle = Instant::now();
        by_hand().await?;
        times[1].push(middle.elapsed());
        times[0].push(middle - start);
    }
    let [ours, by_hand] =
        times.map(|mut all| all.select_nth_unstable(rounds / 2).1.as_secs_f64() * 1e6);
    println!("{name}\t{ours}\t{by_hand}");
    Ok(())
}
