use nestguard::prelude::*;

#[derive(Principal)]
struct User {
    #[principal(memberships)]
    stores: Vec<i64>,
}

fn main() {}
