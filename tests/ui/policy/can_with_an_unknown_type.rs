use nestguard::prelude::*;

#[can("create", Psot)]
async fn handler() -> String {
    String::new()
}

fn main() {}
