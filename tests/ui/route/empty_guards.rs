use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[use_guards()]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
