use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[require_permissions]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
