//! A request at the door.

use actix_web::HttpRequest;
use actix_web::http::{Method, header};

use super::lookout::{Closed, Pass};
use super::{Door, Lookout};
use crate::decision::Decider;
use crate::http::Rejection;
use crate::http::check::{Pipeline, Plan};
use crate::http::plain::PlainRoutes;
use crate::http::request::RequestState;

static AT_THE_DOOR: Plan = Plan::alone("at the door", Vec::new());

impl Door {
    /// Authenticates, runs the `before_routing` guards, and refuses a guest who is not going to an
    /// open route. It tells whether it let in a guest for one.
    pub async fn admit(
        &self,
        request: &HttpRequest,
        state: &RequestState,
        plain: &PlainRoutes,
        lookout: &Lookout,
    ) -> Result<bool, Rejection> {
        let identity = state.identity(request).await;
        let pipeline = self.pipeline(request, state);
        // The pipeline also reports an authenticator that failed.
        let guarded = if self.guards.is_empty() && !identity.is_unwelcome() {
            Ok(())
        } else {
            pipeline.run_admitting(true).await
        };
        // A guard's bare "no" gives way to the 401, since a guest may do better by signing in.
        let has_answer =
            identity.is_unwelcome() || guarded.as_ref().is_err_and(|it| !it.is_bare_no());
        if has_answer || !self.deny_guests || identity.is_signed_in() {
            return guarded.map(|()| false);
        }

        let path = request.match_info().as_str();
        if !plain.is_public_path(path) {
            match lookout.pass(
                self,
                request.resource_map(),
                request.method().as_str(),
                path,
            ) {
                Ok(Pass::Declared) => {}
                Ok(Pass::Marked(routes)) => state.chances.set(routes),
                Err(closed) => {
                    report(pipeline, &closed);
                    identity.admit(false)?;
                    return Err(state.refuse_guest());
                }
            }
        }
        guarded.map(|()| true)
    }

    pub(super) fn pipeline<'a>(
        &'a self,
        request: &'a HttpRequest,
        state: &'a RequestState,
    ) -> Pipeline<'a> {
        Pipeline {
            request,
            state,
            globals: &self.guards,
            plan: &AT_THE_DOOR,
        }
    }
}

fn report(pipeline: Pipeline<'_>, closed: &Closed) {
    let reason = format_args!("not signed in, and {closed}");
    pipeline.report(false, None, Decider::Authentication, &reason);
    let request = pipeline.request;
    if request.method() == Method::OPTIONS
        && (request.headers()).contains_key(header::ACCESS_CONTROL_REQUEST_METHOD)
    {
        tracing::warn!(
            target: "nestguard",
            route = pipeline.to_string(),
            "refused a CORS preflight, which never has credentials; wrap `Cors` after `Guards`, so \
             that it answers first",
        );
    }
}
