use nestguard::prelude::*;

#[derive(Permission)]
enum Permission {
    CreateCat,
}

#[actix_web::get("/cats")]
#[roles(Permission::CreateCat)]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
