use nestguard::prelude::*;

#[can(update)]
async fn handler() -> String {
    String::new()
}

fn main() {}
