use nestguard::prelude::*;

#[derive(Role)]
enum Role {
    Admin,
}

#[actix_web::get("/cats")]
#[require_permissions(Role::Admin)]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
