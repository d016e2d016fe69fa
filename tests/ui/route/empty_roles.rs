use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[roles()]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
