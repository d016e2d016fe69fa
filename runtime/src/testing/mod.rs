//! Helpers for tests: the route [`Audit`], and requests [`acting_as`] a user.
//!
//! Both work on requests that are made in this process. No HTTP client can start either.
//!
//! ```standalone_crate
//! use actix_web::test::{TestRequest, init_service};
//! use actix_web::{App, HttpRequest, post};
//! use nestguard::prelude::*;
//! use nestguard::testing::{Audit, acting_as, send};
//!
//! #[derive(Principal)]
//! struct User {
//!     #[principal(roles)]
//!     roles: Vec<String>,
//! }
//!
//! #[post("/cats")]
//! #[roles("admin")]
//! async fn create() -> &'static str {
//!     "created"
//! }
//!
//! # #[actix_web::main]
//! # async fn main() -> std::io::Result<()> {
//! # async fn identify(_: &HttpRequest) -> Result<Option<User>, Rejection> { Ok(None) }
//! let guards = Guards::builder().authenticate(identify).build()?;
//! let app = init_service(App::new().wrap(guards).service(create)).await;
//!
//! Audit::of(&app).await.assert_covered();
//!
//! let request = acting_as(User { roles: vec![] }, TestRequest::post().uri("/cats"));
//! send(&app, request).await.assert_refused(403);
//! # Ok(())
//! # }
//! ```

mod audit;
mod outcome;

pub use audit::{Access, AccessAudit, AccessTable, Audit, AuditBuilder, AuditedRoute, Coverage};
pub use outcome::{Outcome, acting_as, send};
