#[nestguard::routes::get]
async fn list() -> String { String::new() }

fn main() {}
