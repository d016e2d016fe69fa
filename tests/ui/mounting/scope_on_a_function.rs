#[nestguard::routes::scope("/api")]
async fn list() -> String { String::new() }

fn main() {}
