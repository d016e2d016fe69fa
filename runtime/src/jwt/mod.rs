//! Bearer tokens (feature `jwt`).
//!
//! ```standalone_crate
//! use actix_web::HttpRequest;
//! use nestguard::jwt::{Algorithm, Jwt, Keys};
//! use nestguard::prelude::*;
//!
//! #[derive(serde::Deserialize)]
//! struct Claims {
//!     roles: Vec<String>,
//! }
//!
//! #[derive(Principal)]
//! struct User {
//!     #[principal(roles)]
//!     roles: Vec<String>,
//! }
//!
//! async fn user_of(claims: Claims, _: &HttpRequest) -> Result<Option<User>, Rejection> {
//!     Ok(Some(User { roles: claims.roles }))
//! }
//!
//! let keys = Keys::secret(Algorithm::HS256, "at least thirty-two random bytes")?;
//! let jwt = Jwt::new(keys, user_of).issuer("accounts").audience("api");
//! let guards = Guards::builder().authenticate(jwt).global(AuthGuard).build()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algorithm;
mod authenticator;
mod bearer;
mod keys;

pub use algorithm::Algorithm;
pub use authenticator::Jwt;
pub use keys::{KeyError, Keys};
