use nestguard::prelude::*;

#[derive(Role)]
enum Role {
    Member,
    #[role(includes(Membr))]
    Admin,
}

fn main() {}
