use nestguard::prelude::*;

#[can("")]
async fn handler() -> String {
    String::new()
}

fn main() {}
