use nestguard::Within;
use nestguard::prelude::*;

#[derive(Tenant)]
struct Store {
    id: i64,
}

#[derive(Within)]
struct Unmarked {
    store_id: i64,
}

#[derive(Within)]
struct Twice {
    #[within(Store)]
    from: i64,
    #[within(Store)]
    to: i64,
}

#[derive(Within)]
struct OtherType {
    #[within(Store)]
    store: String,
}

fn main() {}
