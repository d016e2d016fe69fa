use nestguard::{Ability, Action, Subject};

#[derive(Subject)]
struct Article {
    #[subject(skip)]
    secret: String,
}

fn main() {
    let mut rules = Ability::builder();
    rules.can(Action::Read, Article::TYPE).when(|a| a.secret.eq(""));
}
