use nestguard::prelude::*;

#[derive(Tenant)]
struct Store {
    id: i64,
}

#[public]
#[tenant_roles(Store, "id", TenantRole::Owner)]
async fn handler() -> String {
    String::new()
}

fn main() {}
