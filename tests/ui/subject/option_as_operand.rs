use nestguard::{Ability, Action, Subject};

#[derive(Subject)]
struct Article {
    owner_id: Option<i64>,
}

fn main() {
    let mut rules = Ability::builder();
    rules.can(Action::Read, Article::TYPE).when(|a| a.owner_id.eq(None::<i64>));
}
