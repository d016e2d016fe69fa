#[nestguard::routes::get("/cats/{id")]
async fn list() -> String { String::new() }

fn main() {}
