use nestguard::prelude::*;

#[derive(Role)]
enum Role {
    #[role(rename = "root", rename = "owner")]
    Admin,
}

fn main() {}
