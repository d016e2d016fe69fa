//! Finds the token in a request.

use actix_web::http::header::{AUTHORIZATION, HeaderMap};

/// `None` if the request offers no bearer token. The error is for the log.
pub(super) fn token(headers: &HeaderMap) -> Result<Option<&str>, &'static str> {
    let mut values = headers.get_all(AUTHORIZATION);
    let Some(value) = values.next() else {
        return Ok(None);
    };
    // A proxy in front may have looked at the other one.
    if values.any(|other| other != value) {
        return Err("there are conflicting Authorization headers");
    }
    let text = (value.to_str()).map_err(|_| "the Authorization header is not ASCII")?;
    let (scheme, token) = text.split_once(' ').unwrap_or((text, ""));
    Ok(scheme.eq_ignore_ascii_case("Bearer").then(|| token.trim()))
}
