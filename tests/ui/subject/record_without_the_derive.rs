use nestguard::{Ability, Action};

struct Article;

fn main() {
    let _ = Ability::default().can(Action::Read, &Article);
}
