use nestguard::prelude::*;
use nestguard::routes::get;

struct Cats;

#[controller("/cats")]
impl Cats {
    #[utoipa::path]
    #[get("")]
    async fn list(&self) -> String { String::new() }
}

fn main() {}
