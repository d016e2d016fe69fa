use nestguard::prelude::*;

#[derive(Principal)]
struct User {
    #[principal(id)]
    id: Vec<u8>,
}

fn main() {}
