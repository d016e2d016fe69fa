//! Abilities: ordered rules that say what one user may do.
//!
//! [`Ability`], [`Action`], [`All`](crate::All) and
//! [`Subject`](trait@crate::Subject) cover daily use.
//! This module holds the types that their methods take and return.

mod about_type;
mod action;
mod alias;
mod builder;
mod changes;
mod check;
mod engine;
mod error;
mod field_path;
mod field_pattern;
mod fitted;
mod held;
mod index;
mod json;
mod mistake;
mod patch;
mod permitted;
mod redact;
mod rule;
mod ruling;
mod target;
mod update;

#[doc(hidden)]
pub use action::NESTGUARD_ACTIONS;
pub(crate) use action::is_known_action;
pub use action::{Action, ActionName, Actions};
pub use builder::{AbilityBuilder, RuleBuilder};

pub use engine::Ability;
pub use error::RuleError;
pub(crate) use json::{Budget, strict};
pub use json::{RuleTemplate, StoredRules};
pub(crate) use mistake::watching;
pub use redact::Redactable;
pub use ruling::DecidingRule;
pub(crate) use ruling::Ruling;
pub use target::Subjects;
#[cfg(feature = "sql")]
pub(crate) use {
    action::Verb,
    rule::{Fit, Part},
};

pub use crate::condition::{Condition, Operand};
pub use crate::subject::{AsSubject, Field, Fields, JsonSubject, Preload, Scalar};

/// Makes a unit enum an action. A variant's name is in `snake_case`, unless the enum has
/// `#[action(rename_all = "..")]` or the variant `#[action(rename = "..")]`.
///
/// ```
/// use nestguard::ability::ActionName;
///
/// #[derive(ActionName)]
/// enum Editorial { Publish, SendBack }
///
/// assert_eq!(Editorial::SendBack.action_name(), "send_back");
/// ```
pub use nestguard_macros::ActionName;

/// Lets conditions compare a newtype, as the value that it wraps, or a unit enum, by its variants' names.
///
/// A variant is named as serde would name it: as written, unless `rename` or `rename_all` in
/// `#[subject(..)]`, or else in `#[serde(..)]`, says otherwise.
///
/// For the SQL filter, `#[sqlx(..)]` and `#[sea_orm(..)]` tell how the database holds a variant. So
/// do `#[subject(stored = "..")]` or `#[subject(stored = 2)]` on it, and `#[subject(stored_all =
/// "snake_case")]` on the enum. With none of these, it may hold that name, the Rust name or, under
/// `#[repr(i32)]` and its kin, the number.
///
/// ```
/// use nestguard::ability::Scalar;
///
/// #[derive(Scalar)]
/// struct UserId(i64);
///
/// #[derive(Scalar)]
/// #[subject(rename_all = "lowercase")]
/// enum Status { Draft, Live }
/// ```
pub use nestguard_macros::Scalar;
