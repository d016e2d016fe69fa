use nestguard::prelude::*;

#[can("publish", 1, 2, 3, 4, 5)]
async fn handler() -> String {
    String::new()
}

fn main() {}
