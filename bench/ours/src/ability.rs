//! The four rules as an `Ability`.

use std::hint::black_box;

use bench_harness::articles::{ARTICLES, Asker, Facts, USER, Verb, other_types};
use nestguard::ability::AbilityBuilder;
use nestguard::{Ability, Action, All, Subject};

#[derive(Subject)]
#[subject(rename_all = "camelCase")]
pub struct Article {
    author_id: i64,
    is_archived: bool,
}

impl From<Facts> for Article {
    fn from(
        Facts {
            author_id,
            is_archived,
        }: Facts,
    ) -> Self {
        Self {
            author_id,
            is_archived,
        }
    }
}

fn rules_for(user: i64) -> AbilityBuilder {
    let mut rules = Ability::builder();
    rules.can(Action::Read, All);
    rules.can(Action::Create, Article::TYPE);
    rules
        .can(Action::Update, Article::TYPE)
        .when(|a| a.author_id.eq(user));
    rules
        .cannot(Action::Read, Article::TYPE)
        .when(|a| a.is_archived.eq(true));
    rules
}

pub fn action(verb: Verb) -> Action {
    match verb {
        Verb::Read => Action::Read,
        Verb::Create => Action::Create,
        Verb::Update => Action::Update,
        Verb::Delete => Action::Delete,
    }
}

pub fn run(work: &str) {
    let articles = ARTICLES.map(Article::from);
    if work == "build" {
        bench_harness::measure(Asker(|verb, at| {
            let ability = rules_for(black_box(USER)).build();
            black_box(&ability).can(action(verb), &articles[at])
        }));
    } else {
        let mut rules = rules_for(USER);
        // They come last, and the last rule is tried first.
        for kind in other_types(work) {
            rules.can(Action::Update, kind);
        }
        let ability = rules.build();
        bench_harness::measure(Asker(|verb, at| ability.can(action(verb), &articles[at])));
    }
}
