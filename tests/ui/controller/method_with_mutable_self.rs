use nestguard::prelude::*;
use nestguard::routes::get;

struct Cats;

#[controller("/cats")]
impl Cats {
    #[get("")]
    async fn list(&mut self) -> String { String::new() }
}

fn main() {}
