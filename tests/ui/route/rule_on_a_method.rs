use nestguard::prelude::*;

struct Cats;

impl Cats {
    #[roles("admin")]
    async fn list(&self) {}
}

fn main() {}
