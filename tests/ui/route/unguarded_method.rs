struct Cats;

impl Cats {
    #[nestguard::unguarded_as(bare)]
    async fn remove(&self) {}
}

fn main() {}
