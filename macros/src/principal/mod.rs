//! The derives that describe a user: `Role`, `Permission`, `Principal` and `Tenant`.

pub mod permission;
pub mod role;
pub mod tenant;
pub mod user;
mod variants;
