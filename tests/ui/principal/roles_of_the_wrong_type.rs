use nestguard::prelude::*;

#[derive(Principal)]
struct User {
    #[principal(roles)]
    roles: Vec<u32>,
}

fn main() {}
