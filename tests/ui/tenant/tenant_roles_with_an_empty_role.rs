use nestguard::prelude::*;

#[derive(Tenant)]
struct Store {
    id: i64,
}

#[tenant_roles(Store, "id", "")]
async fn handler() -> String {
    String::new()
}

fn main() {}
