//! The four rules as a policy, asked through the gate.

use bench_harness::articles::{ARTICLES, Asker, Facts, at_once};
use nestguard::prelude::*;

use crate::user::{Role, User};

struct Article(Facts);

#[derive(Default)]
struct ArticlePolicy;

#[policy(Article)]
impl ArticlePolicy {
    fn read(&self, _: &User, article: &Article) -> bool {
        !article.0.is_archived
    }

    fn create(&self, _: &User) -> bool {
        true
    }

    fn update(&self, user: &User, article: &Article) -> bool {
        article.0.author_id == user.id
    }

    fn delete(&self, _: &User, _: &Article) -> bool {
        false
    }
}

pub fn run() {
    let gate = crate::guards::set_up()
        .gate()
        .for_user(User::new(Role::Member));
    let articles = ARTICLES.map(Article);
    bench_harness::measure(Asker(|verb, at| {
        at_once(gate.allows(verb.name(), &articles[at])).expect("the policy answers")
    }));
}
