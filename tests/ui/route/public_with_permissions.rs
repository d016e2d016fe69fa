use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[public]
#[require_permissions("cats.read")]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
