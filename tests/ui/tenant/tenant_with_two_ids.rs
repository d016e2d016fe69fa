use nestguard::prelude::*;

#[derive(Tenant)]
struct Store {
    #[tenant(id)]
    number: i64,
    #[tenant(id)]
    slug: String,
}

fn main() {}
