use nestguard::prelude::*;

#[derive(Tenant)]
#[tenant(id)]
struct Store {
    id: i64,
}

fn main() {}
