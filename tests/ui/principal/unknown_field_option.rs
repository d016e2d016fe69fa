use nestguard::prelude::*;

#[derive(Principal)]
struct User {
    #[principal(role)]
    role: String,
}

fn main() {}
