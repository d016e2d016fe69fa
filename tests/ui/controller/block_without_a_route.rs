use nestguard::prelude::*;

struct Cats;

#[controller("/cats")]
impl Cats {
    async fn list(&self) -> String { String::new() }
}

fn main() {}
