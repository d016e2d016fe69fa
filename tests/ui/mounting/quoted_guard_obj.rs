#[nestguard::routes::get("/", guard_obj = "Host")]
async fn list() -> String { String::new() }

fn main() {}
