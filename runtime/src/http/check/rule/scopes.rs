use std::fmt;

use actix_web::http::header::WWW_AUTHENTICATE;

use super::Need;
use crate::http::{ExecutionContext, Rejection};

pub(crate) const NO_SCOPES: &str =
    "the user type has no scopes; give it a field `#[principal(scopes)]`";

#[derive(Clone)]
pub(crate) struct ScopeRule(pub Need);

impl ScopeRule {
    pub fn check(&self, ctx: &ExecutionContext<'_>) -> Result<(), Rejection> {
        let held = ctx
            .signed_in()?
            .token_scopes()
            .ok_or_else(|| Rejection::internal(NO_SCOPES))?;
        if self.0.is_met_with(&|name| held.contains(name)) {
            return Ok(());
        }
        // RFC 6750, section 3.1: a client may ask for a token with these.
        let scopes = self.0.names().join(" ");
        let challenge = format!(r#"Bearer error="insufficient_scope", scope="{scopes}""#);
        Err(Rejection::forbidden_resource().with_header((WWW_AUTHENTICATE, challenge)))
    }
}

impl fmt::Display for ScopeRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
