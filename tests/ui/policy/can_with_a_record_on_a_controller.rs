use nestguard::prelude::*;

#[controller("/posts")]
#[can("update", post)]
mod posts {
    #[actix_web::get("/{post}")]
    async fn show() -> String {
        String::new()
    }
}

fn main() {}
