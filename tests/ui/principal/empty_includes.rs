use nestguard::prelude::*;

#[derive(Role)]
enum Role {
    #[role(includes())]
    Admin,
}

fn main() {}
