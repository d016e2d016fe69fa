use nestguard::prelude::*;

#[derive(Role)]
enum Role {
    #[role(includes(Admin))]
    Admin,
}

fn main() {}
