use nestguard::prelude::*;

#[panel(Panel::Store, Panel::Brand)]
async fn handler() -> String {
    String::new()
}

fn main() {}
