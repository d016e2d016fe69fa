use std::fmt;

use serde::Serialize;

/// Which guard, hook, policy method or rule made a decision, and why.
///
/// It is meant for logs, audits and tests, and never reaches the client.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Explanation {
    allowed: bool,
    user: Option<String>,
    question: String,
    decider: Decider,
    reason: String,
}

/// The kind of thing that made a decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Decider {
    /// The authenticator, or the lack of a signed-in user.
    Authentication,
    /// A global guard or one from `#[use_guards]`.
    Guard,
    /// `#[panel]`.
    Panel,
    /// `#[roles]`.
    Roles,
    /// `#[require_permissions]`.
    Permissions,
    /// `#[tenant_roles]`, or the need for a current tenant.
    TenantRoles,
    /// `#[check_policies]`.
    PolicyHandler,
    /// The loader of a `Model`.
    Model,
    /// `#[can]`; the reason tells what the gate made of it.
    Can,
    /// A `before` or `after` hook.
    Hook,
    /// A policy's method or its `before` filter.
    Policy,
    /// A named gate, or an inline check.
    Gate,
    /// An ability's rules.
    Ability,
    /// The route as a whole: every check passed, or it is not set up to be checked.
    Route,
    /// `#[any_rule]`; the reason tells why each branch refused.
    AnyRule,
    /// `#[require_scopes]`.
    Scopes,
    /// `#[tenant_permissions]`.
    TenantPermissions,
    /// An outside decision service.
    Service,
}

impl Explanation {
    pub(crate) fn new(
        allowed: bool,
        question: impl fmt::Display,
        decider: Decider,
        reason: impl fmt::Display,
    ) -> Self {
        Self {
            allowed,
            user: None,
            question: question.to_string(),
            decider,
            reason: reason.to_string(),
        }
    }

    pub(crate) fn asked_by(mut self, user: Option<String>) -> Self {
        self.user = user;
        self
    }

    /// Who asked, if they were signed in and have a `#[principal(id)]`.
    #[must_use]
    pub fn user(&self) -> Option<&str> {
        self.user.as_deref()
    }

    /// Whether the answer was yes.
    #[must_use]
    pub fn is_allowed(&self) -> bool {
        self.allowed
    }

    /// What was asked, such as `POST /cats (app::create)` or `update Post`.
    #[must_use]
    pub fn question(&self) -> &str {
        &self.question
    }

    /// The kind of thing that decided.
    #[must_use]
    pub fn decider(&self) -> Decider {
        self.decider
    }

    /// Who decided and why, such as `roles: needs one of [admin]`. The wording may change.
    #[must_use]
    pub fn reason(&self) -> &str {
        &self.reason
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.allowed { "allowed" } else { "refused" };
        write!(f, "{verdict} {}: {}", self.question, self.reason)
    }
}
