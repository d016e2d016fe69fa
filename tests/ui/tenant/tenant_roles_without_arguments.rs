use nestguard::prelude::*;

#[tenant_roles]
async fn handler() -> String {
    String::new()
}

fn main() {}
