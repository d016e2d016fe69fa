use nestguard::prelude::*;

#[derive(Role)]
enum Role {
    Admin(u32),
}

fn main() {}
