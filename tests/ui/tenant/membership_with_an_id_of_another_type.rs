use nestguard::prelude::*;

#[derive(Tenant)]
struct Store {
    id: i64,
}

fn main() {
    let _ = Memberships::new().with::<Store>("1", TenantRole::Owner);
}
