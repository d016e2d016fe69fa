use nestguard::prelude::*;

#[derive(Role)]
enum Role {
    Admin,
}

#[derive(Principal)]
struct User {
    #[principal(permissions)]
    permissions: Vec<Role>,
}

fn main() {}
