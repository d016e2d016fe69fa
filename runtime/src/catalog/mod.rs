//! Roles as data: defined at run time, by the application or by one of its tenants.

mod builder;
mod closure;
mod definition;
mod error;
mod grant;
mod json;
mod roles;

pub use builder::RoleCatalogBuilder;
pub use error::CatalogError;
pub use roles::{RoleCatalog, StoredRole};
