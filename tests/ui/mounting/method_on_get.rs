#[nestguard::routes::get("/", method = "POST")]
async fn list() -> String { String::new() }

fn main() {}
