use nestguard::{Ability, Action, Subject};

#[derive(Subject)]
struct Article {
    author_id: i64,
}

fn main() {
    let mut rules = Ability::builder();
    rules.can(Action::Read, Article::TYPE).when(|a| a.auther_id.eq(1));
}
