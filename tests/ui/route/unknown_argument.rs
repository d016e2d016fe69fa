use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[roles("admin", mode = "all")]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
