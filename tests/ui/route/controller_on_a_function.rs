use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[controller("/cats")]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
