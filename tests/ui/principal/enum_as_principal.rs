use nestguard::prelude::*;

#[derive(Principal)]
enum User {
    Admin,
}

fn main() {}
