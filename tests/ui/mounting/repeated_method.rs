#[nestguard::routes::route("/", method = "GET", method = "GET")]
async fn list() -> String { String::new() }

fn main() {}
