use nestguard::prelude::*;

#[derive(Principal)]
struct User {
    #[principal(roles(TenantRole, String))]
    roles: Vec<String>,
}

fn main() {}
