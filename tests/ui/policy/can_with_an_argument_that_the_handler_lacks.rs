use nestguard::prelude::*;

#[can("update", post)]
async fn handler() -> String {
    String::new()
}

fn main() {}
