#[nestguard::routes::get("/", nmae = "list")]
async fn list() -> String { String::new() }

fn main() {}
