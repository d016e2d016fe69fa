//! The cookie in which a browser keeps its token.

use actix_web::HttpRequest;
use actix_web::cookie::{Cookie, SameSite};

const NAME: &str = "demo_session";

/// The token in the request's cookie.
pub fn token(request: &HttpRequest) -> Option<String> {
    request.cookie(NAME).map(|cookie| cookie.value().to_owned())
}

/// The cookie that signs a browser in.
pub fn start(request: &HttpRequest, token: String) -> Cookie<'static> {
    Cookie::build(NAME, token)
        .path("/")
        .http_only(true)
        .same_site(SameSite::Lax)
        .secure(request.connection_info().scheme() == "https")
        .finish()
}

/// The cookie that signs a browser out.
pub fn end(request: &HttpRequest) -> Cookie<'static> {
    let mut cookie = start(request, String::new());
    cookie.make_removal();
    cookie
}
