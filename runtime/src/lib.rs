//! Authorization for actix-web.

// Lets generated code name `::nestguard` in this crate's own tests.
extern crate self as nestguard;

pub mod ability;
mod condition;
mod decision;
#[cfg(feature = "sea-query")]
pub mod sql;
mod subject;

#[doc(inline)]
pub use ability::{Ability, Action};
pub use decision::{Decider, Decision, Explanation, Refusal, Status};
pub use subject::{All, Subject, TypeOf, type_of};

/// Makes a struct a [`Subject`](trait@Subject), whose fields conditions can read.
///
/// | In `#[subject(..)]` | On | Meaning |
/// |---|---|---|
/// | `rename = ".."` | struct, field | Its name in rules and in JSON. |
/// | `rename_all = ".."` | struct | The case of its fields' names, as in serde. |
/// | `column = ".."` | field | Its SQL column, where that is not the field's Rust name. |
/// | `no_column` | field | It is not in the table, so an SQL filter that needs it is an error. |
/// | `omit_none` | field | `None` is missing from the JSON, and not null. |
/// | `skip` | field | Conditions cannot read it, so it can have any type. |
///
/// Where these are absent, serde's `rename_all`, and on a field its `rename` and
/// `skip_serializing_if = "Option::is_none"`, are followed.
///
/// ```
/// use nestguard::Subject;
///
/// #[derive(Subject)]
/// #[subject(rename_all = "camelCase")]
/// struct Article {
///     #[subject(column = "user_id")]
///     author_id: i64,
///     tags: Vec<String>,
///     #[subject(skip)]
///     attachment: std::path::PathBuf,
/// }
/// ```
pub use nestguard_macros::Subject;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
