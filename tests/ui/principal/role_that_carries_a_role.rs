use nestguard::prelude::*;

#[derive(Role)]
enum Role {
    Member,
    #[role(permissions(Role::Member))]
    Admin,
}

fn main() {}
