use nestguard::{Ability, Action, Subject};

#[derive(Subject)]
struct Article {
    tags: Vec<String>,
}

fn main() {
    let mut rules = Ability::builder();
    rules.can(Action::Read, Article::TYPE).when(|a| a.tags.eq("rust"));
}
