//! What each route enforces, worked out without a request. The audit and OpenAPI both read this.

mod scopes;
mod summary;

pub(crate) use summary::{Guests, Summary};
