use nestguard::prelude::*;

#[derive(Principal)]
#[principal(roles)]
struct User {
    roles: Vec<String>,
}

fn main() {}
