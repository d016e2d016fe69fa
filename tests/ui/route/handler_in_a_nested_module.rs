use nestguard::prelude::*;

#[controller("/cats")]
#[roles("admin")]
mod cats {
    #[actix_web::get("")]
    async fn list() -> &'static str {
        "cats"
    }

    pub mod more {
        #[nestguard::guarded]
        pub async fn wipe() {}
    }
}

fn main() {}
