//! An audit hook.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use nestguard::Explanation;

/// Counts this process's decisions: those of routes, of the gate and of abilities.
#[derive(Default)]
pub struct Tally {
    allowed: AtomicU64,
    refused: AtomicU64,
}

impl Tally {
    pub fn record(&self, decision: &Explanation) {
        let counter = if decision.is_allowed() {
            &self.allowed
        } else {
            &self.refused
        };
        counter.fetch_add(1, Relaxed);
    }

    pub fn allowed(&self) -> u64 {
        self.allowed.load(Relaxed)
    }

    pub fn refused(&self) -> u64 {
        self.refused.load(Relaxed)
    }
}
