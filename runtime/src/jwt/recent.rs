//! A provider's latest answers about tokens.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use aws_lc_rs::digest::{SHA256, digest};

const MAX_ANSWERS: usize = 10_000;
const MAX_BYTES: usize = 4096;

/// Stands for a token, so that none is kept.
type Digest = [u8; 32];

pub(super) struct Recent {
    pub lifetime: Duration,
    kept: Mutex<Kept>,
}

#[derive(Default)]
struct Kept {
    answers: HashMap<Digest, (Instant, Arc<[u8]>)>,
    /// Oldest first.
    order: VecDeque<(Instant, Digest)>,
}

impl Recent {
    pub fn new(lifetime: Duration) -> Self {
        Self {
            lifetime,
            kept: Mutex::default(),
        }
    }

    pub fn get(&self, token: &str) -> Option<Arc<[u8]>> {
        let key = digest_of(token)?;
        let (asked, answer) = self.kept.lock().ok()?.answers.get(&key)?.clone();
        (asked.elapsed() < self.lifetime).then_some(answer)
    }

    pub fn keep(&self, token: &str, asked: Instant, answer: &Arc<[u8]>) {
        let key = digest_of(token).filter(|_| answer.len() <= MAX_BYTES);
        let (Some(key), Ok(mut kept)) = (key, self.kept.lock()) else {
            return;
        };
        kept.answers.insert(key, (asked, Arc::clone(answer)));
        kept.order.push_back((asked, key));
        while let Some(&(asked, oldest)) = kept.order.front()
            && (kept.order.len() > MAX_ANSWERS || asked.elapsed() >= self.lifetime)
        {
            kept.order.pop_front();
            if kept.answers.get(&oldest).is_some_and(|it| it.0 == asked) {
                kept.answers.remove(&oldest);
            }
        }
    }
}

fn digest_of(token: &str) -> Option<Digest> {
    digest(&SHA256, token.as_bytes()).as_ref().try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_oldest_answers_make_room() {
        let recent = Recent::new(Duration::from_hours(1));
        for token in 0..MAX_ANSWERS + 5 {
            recent.keep(&token.to_string(), Instant::now(), &Arc::from(*b"{}"));
        }
        assert!(recent.get("4").is_none() && recent.get("5").is_some());
        assert!(
            recent
                .kept
                .lock()
                .is_ok_and(|it| it.answers.len() == MAX_ANSWERS)
        );
    }
}
