use nestguard::prelude::*;

struct Store;

#[tenant_roles(Store, "id", TenantRole::Owner)]
async fn handler() -> String {
    String::new()
}

fn main() {}
