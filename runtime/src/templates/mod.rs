//! `can`, `cannot` and `canany` in minijinja templates (feature `minijinja`).
//!
//! ```standalone_crate
//! use minijinja::{Environment, context};
//! use nestguard::prelude::*;
//! use nestguard::templates::{self, Checks, Record};
//!
//! # #[derive(Principal)] struct User { id: i64 }
//! #[derive(serde::Serialize)]
//! struct Post {
//!     title: String,
//!     author: i64,
//! }
//!
//! # let gate = Guards::builder()
//! #     .define("update", |user: &User, post: &Post| user.id == post.author)
//! #     .build_gate()?
//! #     .for_user(User { id: 7 });
//! let mut environment = Environment::new();
//! templates::add_to(&mut environment);
//!
//! let post = Record::new(Post { title: "<Hello>".into(), author: 7 });
//! // The `.html` in its name is what makes minijinja escape the title.
//! let page = environment.render_named_str(
//!     "post.html",
//!     r#"{{ post.title }}{% if can("update", post) %} [edit]{% endif %}"#,
//!     context! { post, gate => Checks::new(gate) },
//! )?;
//! assert_eq!(page, "&lt;Hello&gt; [edit]");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod checks;
mod functions;
mod record;

pub use checks::Checks;
pub use functions::add_to;
pub use record::Record;
