//! Protection against cross-site request forgery.
//!
//! Browsers say where a request comes from, in headers that a page cannot set. So forms need no
//! token, and replicas share no state. The authenticator checks every request that uses the
//! cookie, so no form can forget to.

use actix_web::HttpRequest;
use actix_web::http::header::{HOST, ORIGIN};
use nestguard::prelude::*;

use super::session;

/// Refuses a write that another origin's page has made the browser send.
pub fn check(request: &HttpRequest) -> Result<(), Rejection> {
    let headers = request.headers();
    let is_ours = match (headers.get("sec-fetch-site"), headers.get(ORIGIN)) {
        (Some(site), _) => site == "same-origin",
        // Browsers send `Sec-Fetch-Site` only over HTTPS and to localhost.
        (None, Some(origin)) => (origin.to_str().ok())
            .and_then(|origin| origin.split_once("://"))
            .is_some_and(|(_, host)| headers.get(HOST).is_some_and(|ours| ours == host)),
        // Not a browser, so it has no need of the cookie.
        (None, None) => session::token(request).is_none(),
    };
    if is_ours || request.method().is_safe() {
        return Ok(());
    }
    Err(Rejection::forbidden().with_message("The request did not come from this site's origin"))
}

/// The same check as a guard, for the forms that work without the cookie.
pub struct SameOrigin;

impl CanActivate for SameOrigin {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        check(ctx.request()).map(|()| true)
    }
}
