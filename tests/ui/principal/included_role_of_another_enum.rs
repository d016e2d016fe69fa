use nestguard::prelude::*;

#[derive(Role)]
enum Role {
    Owner,
    #[role(includes(TenantRole::Owner))]
    Admin,
}

fn main() {}
