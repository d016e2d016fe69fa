use nestguard::prelude::*;

#[derive(Tenant)]
enum Store {
    Main,
}

fn main() {}
