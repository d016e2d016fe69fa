//! Writes what nestguard enforces into a utoipa document.
//!
//! ```standalone_crate
//! use actix_web::{HttpRequest, post};
//! use nestguard::openapi::Security;
//! use nestguard::prelude::*;
//! use utoipa::OpenApi;
//!
//! #[utoipa::path(post, path = "/cats")]
//! #[post("/cats")]
//! #[roles("admin")]
//! async fn create() -> &'static str {
//!     "created"
//! }
//!
//! #[derive(OpenApi)]
//! #[openapi(paths(create))]
//! struct Api;
//!
//! # #[derive(Principal)]
//! # struct User { #[principal(roles)] roles: Vec<String> }
//! # async fn identify(_: &HttpRequest) -> Result<Option<User>, Rejection> { Ok(None) }
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let guards = Guards::builder().authenticate(identify).build()?;
//! let mut document = Api::openapi();
//! Security::bearer(&guards).apply(&mut document)?;
//! assert!(document.to_json()?.contains(r#""security":[{"bearer":[]}]"#));
//! # Ok(())
//! # }
//! ```

#[cfg(feature = "testing")]
mod audited;
mod error;
mod matching;
mod operations;
mod security;
mod write;

pub use error::Undocumented;
pub use security::Security;
