use nestguard::prelude::*;

#[derive(Role)]
#[role(rename = "staff")]
enum Role {
    Admin,
}

fn main() {}
