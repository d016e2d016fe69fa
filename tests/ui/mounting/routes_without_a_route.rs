#[nestguard::routes::routes]
async fn list() -> String { String::new() }

fn main() {}
