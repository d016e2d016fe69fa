//! Writes what nestguard enforces into an OpenAPI document.
//!
//! It works on JSON, so any generator will do, or a file. The feature `utoipa` adds methods that
//! take utoipa 6's own types.
//!
//! ```standalone_crate
//! use actix_web::HttpRequest;
//! use nestguard::openapi::Security;
//! use nestguard::prelude::*;
//! use nestguard::routes::post;
//! use serde_json::json;
//!
//! #[post("/cats")]
//! #[roles("admin")]
//! async fn create() -> &'static str {
//!     "created"
//! }
//!
//! # #[derive(Principal)]
//! # struct User { #[principal(roles)] roles: Vec<String> }
//! # async fn identify(_: &HttpRequest) -> Result<Option<User>, Rejection> { Ok(None) }
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let guards = Guards::builder().authenticate(identify).build()?;
//! let mut document = json!({
//!     "openapi": "3.1.0",
//!     "paths": { "/cats": { "post": { "operationId": "create" } } },
//! });
//! Security::bearer(&guards).apply_json(&mut document)?;
//! assert_eq!(document["paths"]["/cats"]["post"]["security"], json!([{ "bearer": [] }]));
//! # Ok(())
//! # }
//! ```

#[cfg(feature = "testing")]
mod audited;
mod error;
mod matching;
mod operations;
mod security;
#[cfg(feature = "utoipa")]
mod typed;
mod write;

pub use error::Undocumented;
pub use security::Security;
