use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[roles("admin")]
#[public]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
