use nestguard::prelude::*;

#[derive(Role)]
enum Role {
    Admin,
}

#[actix_web::get("/cats")]
#[roles(Role::Admn)]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
