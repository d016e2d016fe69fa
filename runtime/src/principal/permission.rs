use std::borrow::Cow;
use std::sync::Arc;

/// A permission: a variant of an enum with `#[derive(Permission)]`, or a string.
///
/// ```
/// use nestguard::Permission;
///
/// assert!("posts.*".covers("posts.edit"));
/// assert!(!"posts.*".covers("postsx.edit"));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a permission",
    label = "expected a permission",
    note = "a permission is a string, or a variant of an enum with `#[derive(Permission)]`",
    note = "roles go in `#[roles(..)]`"
)]
pub trait Permission {
    /// The name by which the permission is known in tokens, databases and logs.
    fn name(&self) -> &str;

    /// Whether holding this permission grants the named one.
    ///
    /// `posts.*` covers everything under `posts.`, at any depth, and `*` covers everything. A star
    /// anywhere else is an ordinary character.
    fn covers(&self, wanted: &str) -> bool {
        let held = self.name();
        match held.strip_suffix('*') {
            Some(prefix) if prefix.is_empty() || prefix.ends_with('.') => {
                wanted.len() > prefix.len() && wanted.starts_with(prefix)
            }
            _ => held == wanted,
        }
    }
}

macro_rules! names {
    ($($text:ty),*) => {$(
        impl Permission for $text {
            fn name(&self) -> &str {
                self
            }
        }
    )*};
}
names!(&str, String, Box<str>, Arc<str>, Cow<'_, str>);
