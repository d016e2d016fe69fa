use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[check_policies()]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
