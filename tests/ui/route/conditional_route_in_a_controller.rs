use nestguard::prelude::*;

#[controller("/cats")]
#[roles("admin")]
mod cats {
    #[actix_web::get("")]
    async fn list() -> &'static str {
        "cats"
    }

    #[cfg_attr(all(), actix_web::delete(""))]
    pub async fn wipe() -> &'static str {
        "wiped"
    }
}

fn main() {}
