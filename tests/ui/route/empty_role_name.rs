use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[roles("admin", "")]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
