//! A small multi-tenant publishing service, written as an example of nestguard to copy.
//!
//! Start reading at `app.rs`, which sets up the guards. The rules are in `auth/`, and the routes
//! that they protect are in `api/` and `pages/`.

mod api;
mod app;
mod auth;
mod config;
pub mod db;
mod malformed;
mod models;
mod pages;
mod text;

pub use app::Demo;
pub use config::Config;
pub use models::{Panel, Role, User, UserKind};
