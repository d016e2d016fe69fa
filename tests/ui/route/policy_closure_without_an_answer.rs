use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[check_policies(|ability| ability.authorize(Action::Read, All))]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
