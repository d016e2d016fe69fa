use nestguard::prelude::*;

#[controller("/cats")]
mod cats {
    #[actix_web::get("")]
    async fn list() -> &'static str {
        "cats"
    }

    mod more {
        #[actix_web::delete("")]
        async fn wipe() -> &'static str {
            "wiped"
        }
    }
}

fn main() {}
