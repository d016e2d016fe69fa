use nestguard::prelude::*;

#[derive(Clone, Debug, PartialEq, Eq, serde::Deserialize)]
struct StoreId(i64);

#[derive(Tenant)]
struct Store {
    id: StoreId,
}

fn main() {}
