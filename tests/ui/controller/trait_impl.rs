use nestguard::prelude::*;
use nestguard::routes::get;

struct Cats;

trait List {
    async fn list(&self) -> String;
}

#[controller("/cats")]
impl List for Cats {
    #[get("")]
    async fn list(&self) -> String { String::new() }
}

fn main() {}
