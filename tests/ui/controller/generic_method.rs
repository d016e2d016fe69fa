use nestguard::prelude::*;
use nestguard::routes::get;

struct Cats;

#[controller("/cats")]
impl Cats {
    #[get("")]
    async fn list<T>(&self, _: T) -> String { String::new() }
}

fn main() {}
