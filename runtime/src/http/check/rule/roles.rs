use std::fmt;

use crate::http::{ExecutionContext, Rejection};
use crate::listed::Listed;
use crate::metadata::Merge;
use crate::principal::Holding;
use crate::principal::Principal;

/// The metadata of `#[roles]`. Each attribute on the item must be met.
#[derive(Debug)]
pub struct RequiredRoles(pub(crate) Vec<AnyRole>);

impl RequiredRoles {
    /// The name of every role that is mentioned.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(AnyRole::names)
    }

    /// Whether the user has the roles.
    #[must_use]
    pub fn is_met_by(&self, user: &dyn Principal) -> bool {
        self.0.iter().all(|roles| roles.is_met_by(user))
    }
}

/// Gives every role that is mentioned, by name.
impl Merge for RequiredRoles {
    type Merged = Vec<String>;

    fn merge_into(&self, merged: &mut Vec<String>) {
        merged.extend(self.names().map(str::to_owned));
    }
}

#[derive(Clone, Debug)]
pub(crate) struct AnyRole(pub Vec<String>);

impl AnyRole {
    #[inline] // With the others in this file, it saves 73 instructions in a request.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    #[inline]
    pub fn is_met_by(&self, user: &dyn Principal) -> bool {
        self.names().any(|role| user.has_role(role))
    }

    #[inline]
    pub fn check(&self, ctx: &ExecutionContext<'_>) -> Result<(), Rejection> {
        let user = ctx.signed_in()?;
        let allowed = self.is_met_by(user);
        if !allowed && user.__lacks(Holding::Roles) {
            return Err(Rejection::internal(
                "the user type has no roles; mark their field `#[principal(roles)]`",
            ));
        }
        ctx.require(allowed)
    }
}

impl fmt::Display for AnyRole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "one of [{}]", Listed(&self.0))
    }
}
