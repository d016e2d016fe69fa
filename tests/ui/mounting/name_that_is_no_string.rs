#[nestguard::routes::get("/", name = list)]
async fn list() -> String { String::new() }

fn main() {}
