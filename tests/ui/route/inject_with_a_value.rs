use nestguard::prelude::*;

#[actix_web::get("/cats")]
#[use_guards(inject(Throttle::new(10)))]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
