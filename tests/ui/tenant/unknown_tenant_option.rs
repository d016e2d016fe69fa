use nestguard::prelude::*;

#[derive(Tenant)]
struct Store {
    #[tenant(key)]
    number: i64,
}

fn main() {}
