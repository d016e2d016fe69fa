use nestguard::prelude::*;

#[controller(path = "/cats")]
mod cats {
    #[actix_web::get("")]
    async fn list() -> &'static str {
        "cats"
    }
}

fn main() {}
