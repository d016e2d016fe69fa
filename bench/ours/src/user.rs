//! The user of the routes and of the policy.

#[derive(Clone, Copy, nestguard::Role)]
pub enum Role {
    Member,
    Admin,
}

#[derive(nestguard::Principal)]
pub struct User {
    pub id: i64,
    #[principal(roles)]
    roles: Vec<Role>,
}

impl User {
    pub fn new(role: Role) -> Self {
        Self {
            id: bench_harness::articles::USER,
            roles: vec![role],
        }
    }
}
