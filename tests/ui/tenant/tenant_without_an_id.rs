use nestguard::prelude::*;

#[derive(Tenant)]
struct Store {
    number: i64,
}

fn main() {}
