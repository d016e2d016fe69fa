//! What each route enforces, worked out without a request. The audit and OpenAPI both read this.

mod scopes;
mod summary;

#[cfg(feature = "openapi")]
pub(crate) use summary::Guests;
pub(crate) use summary::Summary;
