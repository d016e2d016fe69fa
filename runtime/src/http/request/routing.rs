//! How far actix's router has got with a request.

use actix_web::HttpRequest;

/// The router consumes the path as it matches. If it stopped short of the resource that the whole
/// path names, as with the wrong method, then a default service answered.
pub(crate) fn reached_a_resource(request: &HttpRequest) -> bool {
    let (path, routes) = (request.match_info(), request.resource_map());
    // The request comes first, since the map knows nothing of actix's route guards.
    let Some(named) = (request.match_pattern()).or_else(|| routes.match_pattern(path.as_str()))
    else {
        return false;
    };
    let consumed = path.as_str().strip_suffix(path.unprocessed());
    path.unprocessed().is_empty() || consumed.and_then(|it| routes.match_pattern(it)) == Some(named)
}
