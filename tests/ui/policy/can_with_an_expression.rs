use nestguard::prelude::*;

#[can("update", 1 + 1)]
async fn handler() -> String {
    String::new()
}

fn main() {}
