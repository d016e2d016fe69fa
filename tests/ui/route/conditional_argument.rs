use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[guarded]
async fn list(#[cfg(unix)] _body: String) -> &'static str {
    "cats"
}

fn main() {}
