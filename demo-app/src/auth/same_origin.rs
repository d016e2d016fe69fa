//! A global guard against cross-site request forgery.
//!
//! Browsers say where a request comes from, in headers that a page cannot set. So forms need no
//! token, and replicas share no state.

use actix_web::http::header::{HOST, ORIGIN};
use nestguard::prelude::*;

use super::session;

/// Refuses a write that another origin's page has made the browser send.
pub struct SameOrigin;

impl CanActivate for SameOrigin {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        let request = ctx.request();
        if request.method().is_safe() {
            return Ok(true);
        }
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
        if is_ours {
            Ok(true)
        } else {
            Err(Rejection::forbidden()
                .with_message("The request did not come from this site's origin"))
        }
    }
}
