use nestguard::prelude::*;

#[derive(Role)]
enum Role {
    #[role(includes(Editor))]
    Admin,
    #[role(includes(Member))]
    Editor,
    #[role(includes(Admin))]
    Member,
}

fn main() {}
