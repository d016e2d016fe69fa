use nestguard::{Ability, Action, Subject};

#[derive(Subject)]
struct Article {
    pinned: bool,
}

fn main() {
    let mut rules = Ability::builder();
    rules.can(Action::Read, Article::TYPE).when(|a| a.pinned.lt(true));
}
