//! An outside decision service, over the OpenID AuthZEN Authorization API 1.0 (feature `authzen`).
//!
//! ```standalone_crate
//! use nestguard::authzen::{AuthZen, Entity};
//! use nestguard::prelude::*;
//!
//! #[derive(Principal)]
//! struct User { name: String }
//!
//! struct Document { id: i64, owner: String }
//!
//! impl Entity for User {
//!     const KIND: &'static str = "user";
//!
//!     fn id(&self) -> String { self.name.clone() }
//! }
//!
//! impl Entity for Document {
//!     const KIND: &'static str = "document";
//!
//!     fn id(&self) -> String { self.id.to_string() }
//!
//!     fn properties(&self) -> serde_json::Value { serde_json::json!({"owner": self.owner}) }
//! }
//!
//! let service = AuthZen::new("https://pdp.example.com")?.bearer("its-token");
//! let gate = Guards::builder().delegate::<User, Document>(service).build_gate()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batch;
mod delegate;
mod entity;
mod service;

pub use entity::Entity;
pub use service::{AuthZen, UrlError};
