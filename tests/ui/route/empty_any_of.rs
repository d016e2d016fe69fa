use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[use_guards(any_of())]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
