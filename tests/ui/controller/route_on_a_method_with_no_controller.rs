use nestguard::routes::get;

struct Cats;

impl Cats {
    #[get("")]
    async fn list(&self) -> String { String::new() }
}

fn main() {}
