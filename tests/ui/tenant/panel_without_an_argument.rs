use nestguard::prelude::*;

#[panel]
async fn handler() -> String {
    String::new()
}

fn main() {}
