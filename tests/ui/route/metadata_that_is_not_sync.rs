use nestguard::prelude::*;

struct Hits(std::cell::Cell<u32>);

#[actix_web::get("/cats")]
#[metadata(Hits(std::cell::Cell::new(0)))]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
