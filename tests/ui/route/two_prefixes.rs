use nestguard::prelude::*;

#[controller("/cats", "/kittens")]
mod cats {
    #[actix_web::get("")]
    async fn list() -> &'static str {
        "cats"
    }
}

fn main() {}
