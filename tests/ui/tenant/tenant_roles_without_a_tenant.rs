use nestguard::prelude::*;

#[tenant_roles("id", TenantRole::Owner)]
async fn handler() -> String {
    String::new()
}

fn main() {}
