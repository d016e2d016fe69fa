use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[require_permissions(any("cats.read", ""))]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
