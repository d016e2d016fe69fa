#[nestguard::routes::get("/a", "/b")]
async fn list() -> String { String::new() }

fn main() {}
