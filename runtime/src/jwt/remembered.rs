//! The tokens whose signatures this thread has verified. Each thread has its own, so that no worker
//! waits for another.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use super::key::Serial;

/// Of each of the two generations.
const MAX_BYTES: usize = 4 << 20;
/// What a token takes beside its text, generously.
const OVERHEAD: usize = 96;

thread_local!(static MEMORY: RefCell<Memory> = RefCell::default());

/// The key that verified exactly this token.
pub(super) fn signer_of(token: &str) -> Option<Serial> {
    MEMORY.with_borrow_mut(|it| it.signer_of(token))
}

pub(super) fn keep(token: &str, signer: Serial) {
    MEMORY.with_borrow_mut(|it| it.keep(it.hash_of(token), token.into(), signer));
}

/// By a keyed hash of a token's end. Only one who has that much of a signature gets a guess compared
/// with the real token, so timing tells nobody else of it.
type Generation = HashMap<u64, (Box<str>, Serial), foldhash::fast::RandomState>;

/// When the newer generation is full, the older is forgotten. A token that is in use moves up first.
#[derive(Default)]
struct Memory {
    secret: RandomState,
    newer: Generation,
    older: Generation,
    newer_bytes: usize,
}

impl Memory {
    /// The end of a signature tells tokens apart as well as all their text does.
    fn hash_of(&self, token: &str) -> u64 {
        let end = token.as_bytes().rchunks(64).next();
        self.secret.hash_one(end)
    }

    fn signer_of(&mut self, token: &str) -> Option<Serial> {
        let hash = self.hash_of(token);
        if let Some((known, signer)) = self.newer.get(&hash) {
            return (**known == *token).then_some(*signer);
        }
        let (known, signer) = self
            .older
            .remove(&hash)
            .filter(|(known, _)| **known == *token)?;
        self.keep(hash, known, signer);
        Some(signer)
    }

    fn keep(&mut self, hash: u64, token: Box<str>, signer: Serial) {
        let bytes = token.len() + OVERHEAD;
        if self.newer_bytes + bytes > MAX_BYTES {
            std::mem::swap(&mut self.newer, &mut self.older);
            self.newer.clear();
            self.newer_bytes = 0;
        }
        self.newer_bytes += bytes;
        self.newer.insert(hash, (token, signer));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_million_tokens_stay_within_the_bound_and_one_in_use_is_kept() {
        let signer = Serial::next();
        keep("in use", signer);
        for number in 0..1_000_000 {
            keep(&number.to_string(), signer);
            if number % 10_000 == 0 {
                assert_eq!(signer_of("in use"), Some(signer));
            }
        }
        assert_eq!((signer_of("0"), signer_of("999999")), (None, Some(signer)));
        MEMORY.with_borrow(|Memory { newer, older, .. }| {
            let texts: usize = newer
                .values()
                .chain(older.values())
                .map(|it| it.0.len())
                .sum();
            let tables =
                (newer.capacity() + older.capacity()) * size_of::<(u64, (Box<str>, Serial))>();
            assert!(texts + tables <= 2 * MAX_BYTES);
        });
    }
}
