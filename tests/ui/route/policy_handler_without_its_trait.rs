use nestguard::prelude::*;

struct ReadCats;

#[actix_web::get("/cats")]
#[check_policies(ReadCats)]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
