//! The features that join nestguard to other crates: bearer tokens and templates.

mod keys;
mod templates;
mod tokens;
