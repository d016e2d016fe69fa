//! The user of the routes and of the policy.

use actix_web::HttpRequest;
use nestguard::Rejection;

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

pub async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    let role = match bench_web::claimed_role(request) {
        Some(b"admin") => Role::Admin,
        Some(b"member") => Role::Member,
        _ => return Ok(None),
    };
    Ok(Some(User::new(role)))
}
