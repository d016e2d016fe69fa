//! Gates, policies, route binding and tenants, through the public API.

mod answers;
mod binding;
mod blog;
mod callbacks;
mod can;
mod concurrency;
mod decisions;
mod discovery;
mod errors;
mod explain;
mod gates;
mod harness;
mod methods;
mod nesting;
mod setup;
mod tenants;
