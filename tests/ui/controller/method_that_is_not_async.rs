use nestguard::prelude::*;
use nestguard::routes::get;

struct Cats;

#[controller("/cats")]
impl Cats {
    #[get("")]
    fn list(&self) -> String { String::new() }
}

fn main() {}
