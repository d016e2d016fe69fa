use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[public(true)]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
