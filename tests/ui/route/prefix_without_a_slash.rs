use nestguard::prelude::*;

#[controller("cats")]
mod cats {
    #[actix_web::get("")]
    async fn list() -> &'static str {
        "cats"
    }
}

fn mount() {
    actix_web::App::new().service(cats::Controller);
}

fn main() {}
