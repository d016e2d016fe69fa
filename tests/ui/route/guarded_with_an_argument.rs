use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[guarded("admin")]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
