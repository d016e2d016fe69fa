use nestguard::prelude::*;

#[can("update", _id)]
async fn handler(_id: actix_web::web::Path<i64>) -> String {
    String::new()
}

fn main() {}
