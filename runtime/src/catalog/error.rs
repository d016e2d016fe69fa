use std::error::Error;
use std::fmt;

use crate::ability::RuleError;

/// Why a [`RoleCatalog`](crate::RoleCatalog) did not load, or has no such role. It names the role.
#[derive(Clone, Debug)]
pub struct CatalogError(RuleError);

impl CatalogError {
    pub(super) fn new(cause: impl fmt::Display) -> Self {
        // For its limit on length: a cause quotes its input.
        Self(RuleError::new(cause))
    }

    pub(super) fn of(role: &str, cause: impl fmt::Display) -> Self {
        Self::new(in_role(role, cause))
    }
}

pub(super) fn in_role(role: &str, cause: impl fmt::Display) -> String {
    let role: String = role.chars().take(200).collect();
    format!("role {role:?}: {cause}")
}

impl fmt::Display for CatalogError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Error for CatalogError {}
