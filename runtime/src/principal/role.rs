use std::any::Any;
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Clone, Copy)]
#[doc(hidden)]
pub enum Holding {
    Roles,
    Permissions,
}

impl Holding {
    pub fn is_given_by(self, role: &dyn Role, name: &str) -> bool {
        match self {
            Self::Roles => role.includes(name),
            Self::Permissions => role.grants(name),
        }
    }
}

/// A role: a variant of an enum with `#[derive(Role)]`, or a string.
///
/// Roles are compared by name, so `#[roles(Admin)]` admits a user who holds the string `"admin"`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a role",
    label = "expected a role",
    note = "a role is a string, or a variant of an enum with `#[derive(Role)]`",
    note = "permissions go in `#[require_permissions(..)]`"
)]
pub trait Role: Any + Send + Sync {
    /// The name by which the role is known in tokens, databases and logs.
    fn name(&self) -> &str;

    /// Whether this is the named role, or inherits from it.
    fn includes(&self, role: &str) -> bool {
        self.name() == role
    }

    /// Whether this role, or one that it includes, carries the permission.
    fn grants(&self, permission: &str) -> bool {
        let _ = permission;
        false
    }

    /// The tenant roles that this global role holds in every tenant, present or future.
    fn all_tenants(&self) -> &[&'static dyn Role] {
        &[]
    }

    /// The role with this name.
    #[must_use]
    fn from_name(name: &str) -> Option<Self>
    where
        Self: Sized,
    {
        let _ = name;
        None
    }

    /// Whether some role of this type includes the named role, or carries the named permission.
    #[doc(hidden)]
    #[must_use]
    fn __could_give(holding: Holding, _: &str) -> bool
    where
        Self: Sized,
    {
        matches!(holding, Holding::Roles) || !Self::__is_text()
    }

    /// Whether `grants("posts.*")` means that it carries everything under `posts.`.
    #[doc(hidden)]
    fn __knows_wildcards(&self) -> bool {
        false
    }

    /// Whether it is a mere string, which can carry no permission.
    #[doc(hidden)]
    #[must_use]
    fn __is_text() -> bool
    where
        Self: Sized,
    {
        false
    }
}

impl Role for &'static str {
    fn name(&self) -> &str {
        self
    }

    fn __is_text() -> bool {
        true
    }
}

macro_rules! owned_names {
    ($($text:ty),*) => {$(
        impl Role for $text {
            fn name(&self) -> &str {
                self
            }

            fn from_name(name: &str) -> Option<Self> {
                Some(name.to_owned().into())
            }

            fn __is_text() -> bool {
                true
            }
        }
    )*};
}
owned_names!(String, Box<str>, Arc<str>, Cow<'static, str>);
