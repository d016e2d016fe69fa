use nestguard::prelude::*;

#[derive(Tenant)]
struct Store {
    id: i64,
}

#[derive(Principal)]
struct User;

fn main() {
    let _ = User.tenant(&Store { id: 1 });
}
