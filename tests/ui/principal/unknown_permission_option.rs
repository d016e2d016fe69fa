use nestguard::prelude::*;

#[derive(Permission)]
enum Permission {
    Read,
    #[permission(includes(Read))]
    Edit,
}

fn main() {}
