use nestguard::prelude::*;

#[derive(Principal)]
struct User {
    #[principal(id)]
    id: i64,
    #[principal(id)]
    email: String,
}

fn main() {}
