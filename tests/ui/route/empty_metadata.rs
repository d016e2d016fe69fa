use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[metadata()]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
