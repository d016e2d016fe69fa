use nestguard::prelude::*;

#[derive(Role)]
enum Role {
    Member,
    #[role(extends(Member))]
    Admin,
}

fn main() {}
