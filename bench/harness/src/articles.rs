//! "May this user update this article", under four rules:
//!
//! 1. The user may read everything.
//! 2. The user may create an article.
//! 3. The user may update an article that they wrote.
//! 4. The user may not read an article that is archived.
//!
//! `casl/bench.mjs` repeats these facts.

use std::hint::black_box;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use crate::Work;

/// The id of the user who asks.
pub const USER: i64 = 1;

/// The articles. The timed loop takes turns with the first two: one yes, one no.
pub const ARTICLES: [Facts; 4] = [
    Facts::new(USER, false),
    Facts::new(2, false),
    Facts::new(USER, true),
    Facts::new(2, true),
];

/// What the rules know about an article.
#[derive(Clone, Copy)]
pub struct Facts {
    pub author_id: i64,
    pub is_archived: bool,
}

impl Facts {
    const fn new(author_id: i64, is_archived: bool) -> Self {
        Self {
            author_id,
            is_archived,
        }
    }
}

/// What the user wants to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    Read,
    Create,
    Update,
    Delete,
}

impl Verb {
    pub const ALL: [Self; 4] = [Self::Read, Self::Create, Self::Update, Self::Delete];

    pub fn name(self) -> &'static str {
        match self {
            Self::Read => "read",
            Self::Create => "create",
            Self::Update => "update",
            Self::Delete => "delete",
        }
    }
}

/// The rules as plain code: the model that everyone must agree with, and the floor for speed.
pub fn by_hand(user: i64, verb: Verb, article: &Facts) -> bool {
    match verb {
        Verb::Read => !article.is_archived,
        Verb::Create => true,
        Verb::Update => article.author_id == user,
        Verb::Delete => false,
    }
}

/// The other types that the work has an owner rule for, one each.
pub fn other_types(work: &str) -> impl Iterator<Item = String> {
    let count = if work == "crowded" { 1_000 } else { 0 };
    (0..count).map(|n| format!("Other{n}"))
}

/// A contender: says whether the user may do this to the article at this place in [`ARTICLES`].
pub struct Asker<F: FnMut(Verb, usize) -> bool>(pub F);

impl<F: FnMut(Verb, usize) -> bool> Work for Asker<F> {
    fn answers(&mut self) -> String {
        Verb::ALL
            .into_iter()
            .flat_map(|verb| (0..ARTICLES.len()).map(move |article| (verb, article)))
            .map(|(verb, article)| if self.0(verb, article) { 'y' } else { 'n' })
            .collect()
    }

    fn repeat(&mut self, count: u64) {
        // Hidden from the optimiser, which could otherwise ask once and reuse the answer.
        let mut ask = |article| black_box(&mut self.0)(black_box(Verb::Update), black_box(article));
        for _ in 0..count / 2 {
            assert!(ask(0) && !ask(1), "a wrong answer");
        }
    }
}

/// The value of a future that never waits, so that no executor is on the bill.
pub fn at_once<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => panic!("the future waited"),
    }
}
