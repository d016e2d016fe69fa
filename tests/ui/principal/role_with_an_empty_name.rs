use nestguard::prelude::*;

#[derive(Role)]
enum Role {
    #[role(rename = "")]
    Admin,
}

fn main() {}
