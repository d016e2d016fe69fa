//! The features that join nestguard to other crates: bearer tokens and templates.

mod keys;
mod recipes;
mod saved_keys;
mod scopes;
mod sources;
mod templates;
mod tokens;
