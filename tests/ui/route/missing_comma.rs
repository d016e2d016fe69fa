use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[roles("admin" "editor")]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
