//! actix's router panics on a request that has a clone, and a check that runs before it can keep one.
//!
//! There is no way to ask whether one did, but to try what the router would.

use std::panic::{AssertUnwindSafe, catch_unwind};

use actix_web::dev::ServiceRequest;

use crate::http::Rejection;

pub(super) fn ensure_routable(request: &mut ServiceRequest) -> Result<(), Rejection> {
    routing(|| {
        request.match_info_mut();
    })
}

/// Runs a step that needs the request to itself.
pub(super) fn routing<T>(step: impl FnOnce() -> T) -> Result<T, Rejection> {
    catch_unwind(AssertUnwindSafe(step)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text
            .or_else(|| panic.downcast_ref().copied())
            .unwrap_or_default();
        Rejection::internal(format!(
            "routing this request panicked ({text}), as it does once the authenticator or a guard \
             has kept a clone of it; keep only what you need of the request, such as a header"
        ))
    })
}
