//! Bearer tokens (feature `jwt` or `jwt-aws-lc`), and OpenID providers (feature `oidc`).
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
//! let guards = Guards::builder().authenticate(jwt).deny_guests().build()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algorithm;
mod authenticator;
mod carrier;
mod claims;
mod error;
#[cfg(feature = "oidc")]
mod fetched;
#[cfg(feature = "oidc")]
mod freshness;
#[cfg(feature = "oidc")]
mod introspection;
mod jwk;
mod key;
mod keys;
mod pem;
mod picked;
#[cfg(feature = "oidc")]
mod recent;
mod remembered;
mod token;

pub use algorithm::Algorithm;
pub use authenticator::Jwt;
pub use error::KeyError;
#[cfg(feature = "oidc")]
pub use introspection::Introspection;
pub use keys::Keys;
