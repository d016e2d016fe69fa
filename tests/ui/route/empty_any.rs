use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[require_permissions("cats.read", any())]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
