use nestguard::prelude::*;

#[derive(Debug)]
enum Panel {
    Store,
}

#[panel(Panel::Store)]
async fn handler() -> String {
    String::new()
}

fn main() {}
