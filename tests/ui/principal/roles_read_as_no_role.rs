use nestguard::prelude::*;

enum Level {}

#[derive(Principal)]
struct User {
    #[principal(roles(Level))]
    roles: Vec<String>,
}

fn main() {}
