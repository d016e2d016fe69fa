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
    catch_unwind(AssertUnwindSafe(step)).map_err(|_| {
        Rejection::internal(
            "actix panicked on routing this request, as it does once the authenticator or a guard \
             has kept a clone of it; keep only what you need of the request, such as a header",
        )
    })
}
