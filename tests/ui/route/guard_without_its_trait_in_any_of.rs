use nestguard::prelude::*;

struct Throttle;

#[actix_web::get("/cats")]
#[use_guards(any_of(AuthGuard, Throttle))]
async fn list() -> &'static str {
    "cats"
}

fn main() {}
