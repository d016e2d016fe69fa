#[nestguard::routes::route("/")]
async fn list() -> String { String::new() }

fn main() {}
