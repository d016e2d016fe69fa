use nestguard::prelude::*;

#[roles("admin")]
mod cats {
    #[actix_web::get("")]
    async fn list() -> &'static str {
        "cats"
    }
}

fn main() {}
