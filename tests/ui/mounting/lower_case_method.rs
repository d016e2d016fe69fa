#[nestguard::routes::route("/", method = "get")]
async fn list() -> String { String::new() }

fn main() {}
