//! Plain routes, which have no nestguard attribute and so cannot run the global guards themselves.
//!
//! Middleware runs before routing, so it can only guess which handler is next. A guess is used to
//! add a check, and never to drop one: whatever was not checked is caught on its way out.

use actix_web::HttpRequest;
use actix_web::body::{BodySize, MessageBody};
use actix_web::dev::ServiceResponse;
use actix_web::http::{Method, StatusCode, header};

use crate::decision::Decider;
use crate::http::Rejection;
use crate::http::config::Config;
use crate::http::pipeline::Pipeline;
use crate::http::plan::{PLAIN, Plan};
use crate::http::state::RequestState;

#[inline]
pub(super) fn is_read(request: &HttpRequest) -> bool {
    matches!(
        *request.method(),
        Method::GET | Method::HEAD | Method::OPTIONS
    )
}

fn route_name(request: &HttpRequest) -> Option<&str> {
    request
        .resource_map()
        .match_name(request.match_info().as_str())
}

/// Whether the route has the name of an enrolled handler.
pub(super) fn seems_enrolled(request: &HttpRequest, config: &Config) -> bool {
    route_name(request).is_some_and(|name| is_enrolled(name, config))
}

fn is_enrolled(name: &str, config: &Config) -> bool {
    // actix names a route after its function as written, as in `r#move`.
    let name = name.trim_start_matches("r#");
    config.enrolled_names.contains(name)
}

/// The route that a `NormalizePath` further in could send the request to. The client picks the
/// spelling, and must not pick with it whether a write is checked first.
fn name_once_normalized(request: &HttpRequest) -> Option<&str> {
    let path = request.match_info().as_str();
    let segments = path.split('/').filter(|segment| !segment.is_empty());
    let slashed: String = segments.flat_map(|it| ["/", it]).chain(["/"]).collect();
    let spellings = [slashed.trim_end_matches('/'), &slashed];
    let mut others = spellings.into_iter().filter(|spelling| *spelling != path);
    others.find_map(|spelling| request.resource_map().match_name(spelling))
}

#[inline]
pub(super) fn is_write_to_check_first(request: &HttpRequest, config: &Config) -> bool {
    !is_read(request)
        && config.guards_plain(request)
        && (route_name(request).or_else(|| name_once_normalized(request)))
            .is_some_and(|name| !is_enrolled(name, config))
}

/// Runs the global guards with empty metadata.
pub(super) async fn cover(request: &HttpRequest, state: &RequestState) -> Result<(), Rejection> {
    Pipeline::new(request, state, &PLAIN).run().await?;
    state.covered.set(true);
    Ok(())
}

pub(super) async fn cover_first(
    request: &HttpRequest,
    state: &RequestState,
) -> Result<(), Rejection> {
    state.guessed_plain.set(true);
    cover(request, state).await.inspect_err(|_| {
        // The refusal is the guards' own answer, so it need not pass them again on its way out.
        state.covered.set(true);
        tracing::info!(
            target: "nestguard",
            route = route_name(request),
            "refused a write as a plain route, since no enrolled handler has its route's name; if \
             it is a #[public] handler under a custom name, add `.public_path(..)` for it",
        );
    })
}

pub(crate) fn warn_of_wrong_guess(request: &HttpRequest, plan: &Plan) {
    tracing::warn!(
        target: "nestguard",
        route = route_name(request),
        handler = plan.handler.to_string(),
        "this write was first checked as a plain route, since its path resolves to a route name \
         that no enrolled handler has; add `.public_path(..)` for it, or give the route its \
         handler's name",
    );
}

/// What a response still owes before it may leave.
pub(super) enum Owed {
    Nothing,
    GlobalGuards,
    /// A granted preflight, which may say nothing but that.
    Trimming,
    /// A write that ran unchecked.
    Withholding,
}

pub(super) fn owed(response: &ServiceResponse, state: &RequestState) -> Owed {
    let request = response.request();
    if state.enrolled.get() || state.covered.get() || !state.config.guards_plain(request) {
        return Owed::Nothing;
    }
    let status = response.status();
    if status.is_client_error() || status.is_server_error() {
        // An unknown route keeps its answer. A plain handler's error could tell what exists.
        let unknown = status == StatusCode::METHOD_NOT_ALLOWED || !reached_a_resource(request);
        return if unknown {
            Owed::Nothing
        } else {
            Owed::GlobalGuards
        };
    }
    if is_granted_preflight(response) {
        Owed::Trimming
    } else if is_read(request) {
        Owed::GlobalGuards
    } else {
        Owed::Withholding
    }
}

/// The router consumes the path as it matches. If it stopped short of the resource that the whole
/// path names, as with the wrong method, then a default service answered.
fn reached_a_resource(request: &HttpRequest) -> bool {
    let (path, routes) = (request.match_info(), request.resource_map());
    // The request comes first, since the map knows nothing of actix's route guards.
    let Some(named) = (request.match_pattern()).or_else(|| routes.match_pattern(path.as_str()))
    else {
        return false;
    };
    let consumed = path.as_str().strip_suffix(path.unprocessed());
    path.unprocessed().is_empty() || consumed.and_then(|it| routes.match_pattern(it)) == Some(named)
}

/// Browsers send no credentials with a preflight, and an empty answer to one gives nothing away.
fn is_granted_preflight(response: &ServiceResponse) -> bool {
    let request = response.request();
    request.method() == Method::OPTIONS
        && response.status().is_success()
        && (request.headers()).contains_key(header::ACCESS_CONTROL_REQUEST_METHOD)
        && (response.headers()).contains_key(header::ACCESS_CONTROL_ALLOW_ORIGIN)
        && matches!(
            response.response().body().size(),
            BodySize::None | BodySize::Sized(0)
        )
}

/// Anybody can pose as a preflight to a handler that takes any method.
pub(super) fn trim_to_preflight(response: &mut ServiceResponse) {
    response.headers_mut().retain(|name, _| {
        name.as_str().starts_with("access-control-")
            || name == header::VARY
            || name == header::ALLOW
    });
}

pub(super) fn withhold(request: &HttpRequest, state: &RequestState) -> Rejection {
    const WHY: &str = "this write ran without the global guards, so its response is withheld; put \
        `#[guarded]` or `#[public]` on the handler, wrap the route in `Require`, or add \
        `.public_path(..)`";
    let route = Pipeline::new(request, state, &PLAIN);
    route.report(false, None, Decider::Route, &WHY);
    Rejection::internal(format!("{route}: {WHY}"))
}
