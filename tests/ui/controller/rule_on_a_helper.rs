use nestguard::prelude::*;
use nestguard::routes::get;

struct Cats;

#[controller("/cats")]
impl Cats {
    #[get("")]
    async fn list(&self) -> String { self.names().await }

    #[roles("admin")]
    async fn names(&self) -> String { String::new() }
}

fn main() {}
