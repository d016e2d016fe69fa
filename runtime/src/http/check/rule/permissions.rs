use std::fmt;

use crate::http::{ExecutionContext, Rejection};
use crate::listed::Listed;
use crate::metadata::Merge;
use crate::principal::Holding;
use crate::principal::{Permission, Principal};

/// The metadata of `#[require_permissions]`. Each attribute on the item must be met.
#[derive(Debug)]
pub struct RequiredPermissions(pub(crate) Vec<Need>);

impl RequiredPermissions {
    /// The name of every permission that is mentioned.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(Need::names)
    }

    /// Whether the user has the permissions.
    #[must_use]
    pub fn is_met_by(&self, user: &dyn Principal) -> bool {
        self.0.iter().all(|need| need.is_met_by(user))
    }
}

/// Gives every permission that is mentioned, by name.
impl Merge for RequiredPermissions {
    type Merged = Vec<String>;

    fn merge_into(&self, merged: &mut Vec<String>) {
        merged.extend(self.names().map(str::to_owned));
    }
}

#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum Need {
    One(String),
    Any(Box<[Need]>),
    All(Box<[Need]>),
}

impl Need {
    #[expect(
        clippy::needless_pass_by_value,
        reason = "permissions are written as values"
    )]
    pub fn one(permission: impl Permission) -> Self {
        Self::One(permission.name().to_owned())
    }

    /// A list of one is that one, which reads better in a report.
    pub(crate) fn simplified(self) -> Self {
        if let Self::All(needs) = &self
            && let [only] = &**needs
        {
            return only.clone();
        }
        self
    }

    pub(crate) fn names(&self) -> Vec<&str> {
        match self {
            Self::One(name) => vec![name],
            Self::Any(needs) | Self::All(needs) => needs.iter().flat_map(Self::names).collect(),
        }
    }

    pub(crate) fn is_met_by(&self, user: &dyn Principal) -> bool {
        self.is_met_with(&|name| user.has_permission(name))
    }

    pub(crate) fn is_met_with(&self, has: &impl Fn(&str) -> bool) -> bool {
        let met = |need: &Self| need.is_met_with(has);
        match self {
            Self::One(name) => has(name),
            Self::Any(needs) => needs.iter().any(met),
            Self::All(needs) => !needs.is_empty() && needs.iter().all(met),
        }
    }

    pub(crate) fn check(&self, ctx: &ExecutionContext<'_>) -> Result<(), Rejection> {
        let user = ctx.signed_in()?;
        let allowed = self.is_met_by(user);
        if !allowed && user.__lacks(Holding::Permissions) {
            return Err(Rejection::internal(
                "the user type has no permissions; mark a field `#[principal(permissions)]`, or \
                 read its roles as an enum that carries them, with `#[principal(roles(Role))]`",
            ));
        }
        ctx.require(allowed)
    }
}

impl fmt::Display for Need {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::One(name) => f.write_str(name),
            Self::Any(needs) => write!(f, "one of [{}]", Listed(needs)),
            Self::All(needs) => write!(f, "all of [{}]", Listed(needs)),
        }
    }
}
