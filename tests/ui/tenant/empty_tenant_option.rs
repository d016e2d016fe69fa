use nestguard::prelude::*;

#[derive(Tenant)]
struct Store {
    id: i64,
    #[tenant()]
    number: i64,
}

fn main() {}
