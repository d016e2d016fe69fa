use std::any::Any;

use super::{Holding, Memberships, Permission, Role, Scopes};
use crate::decision::Refusal;
use crate::type_info::TypeInfo;

/// The application's user type. Derive it, or implement the first two methods by hand.
///
/// ```
/// use nestguard::{Permission, Principal};
///
/// struct ApiClient {
///     scopes: Vec<String>,
/// }
///
/// impl Principal for ApiClient {
///     fn has_role(&self, role: &str) -> bool {
///         role == "client"
///     }
///
///     fn has_permission(&self, permission: &str) -> bool {
///         self.scopes.iter().any(|held| held.covers(permission))
///     }
/// }
///
/// assert!(ApiClient { scopes: vec!["posts.*".into()] }.holds("posts.edit"));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a user type",
    note = "add `#[derive(Principal)]` to it"
)]
pub trait Principal: Any + Send + Sync {
    /// Whether the user has the named global role, directly or by inheritance.
    fn has_role(&self, role: &str) -> bool;

    /// Whether the user has the named permission, directly or through a role.
    fn has_permission(&self, permission: &str) -> bool;

    /// What to call the user in explanations and logs.
    fn audit_id(&self) -> Option<String> {
        None
    }

    /// The user's roles in tenants. `None` means that the type does not track them, which makes
    /// `#[tenant_roles]` a set-up mistake; a user who belongs nowhere has an empty set.
    fn memberships(&self) -> Option<&Memberships> {
        None
    }

    /// What the user's token may do. `None` means that the type does not track that, which makes
    /// `#[require_scopes]` a set-up mistake.
    fn token_scopes(&self) -> Option<&Scopes> {
        None
    }

    /// The tenant roles that the user holds in every tenant: see [`Role::all_tenants`].
    fn roles_in_all_tenants(&self) -> Vec<&'static dyn Role> {
        Vec::new()
    }

    /// [`has_role`](Self::has_role), for a typed role.
    fn is(&self, role: impl Role) -> bool
    where
        Self: Sized,
    {
        self.has_role(role.name())
    }

    /// [`has_permission`](Self::has_permission), for a typed permission.
    fn holds(&self, permission: impl Permission) -> bool
    where
        Self: Sized,
    {
        self.has_permission(permission.name())
    }

    /// Whether some user of this type could have the role or the permission.
    #[doc(hidden)]
    #[must_use]
    fn __could_hold(_: Holding, _: &str) -> bool
    where
        Self: Sized,
    {
        true
    }

    /// Whether some user of this type could belong to a tenant.
    #[doc(hidden)]
    #[must_use]
    fn __could_join() -> bool
    where
        Self: Sized,
    {
        true
    }

    /// Whether some user of this type could have a scope.
    #[doc(hidden)]
    #[must_use]
    fn __could_have_scopes() -> bool
    where
        Self: Sized,
    {
        true
    }

    /// Whether the derive found no field for this, so that no user could ever pass.
    #[doc(hidden)]
    fn __lacks(&self, _: Holding) -> bool {
        false
    }
}

/// What is known of the user type with no user at hand.
#[derive(Clone, Copy)]
pub(crate) struct UserType {
    pub info: TypeInfo,
    pub could_hold: fn(Holding, &str) -> bool,
    pub could_join: bool,
    pub could_have_scopes: bool,
}

impl UserType {
    pub fn of<U: Principal>() -> Self {
        Self {
            info: TypeInfo::of::<U>(),
            could_hold: U::__could_hold,
            could_join: U::__could_join(),
            could_have_scopes: U::__could_have_scopes(),
        }
    }
}

/// The user as their own type. Another type is a set-up mistake, never a guest.
pub(crate) fn downcast<U: Principal>(user: &dyn Principal) -> Result<&U, Refusal> {
    let user: &dyn Any = user;
    user.downcast_ref().ok_or_else(wrong_user_type::<U>)
}

pub(crate) fn wrong_user_type<U: Principal>() -> Refusal {
    Refusal::failure(format!(
        "the current user is not a `{}`; ask for the type that the authenticator returns",
        TypeInfo::of::<U>()
    ))
}
