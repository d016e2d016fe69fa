use nestguard::prelude::*;

#[derive(Tenant)]
struct Store {
    id: i64,
}

#[tenant_roles(Store, "id", 1)]
async fn handler() -> String {
    String::new()
}

fn main() {}
