//! Finds the token in a request, and refuses it.

use actix_web::http::header::{AUTHORIZATION, COOKIE, HeaderMap};

use crate::Rejection;

/// Far above a real token, and checked before any decoding.
const MAX_BYTES: usize = 16 * 1024;

pub(super) struct Carrier {
    pub scheme: String,
    pub cookie: Option<String>,
}

impl Default for Carrier {
    fn default() -> Self {
        Self {
            scheme: "Bearer".to_owned(),
            cookie: None,
        }
    }
}

impl Carrier {
    /// `None` if the request offers none.
    pub fn token<'a>(&self, headers: &'a HeaderMap) -> Result<Option<&'a str>, Rejection> {
        let found = match (self.in_header(headers), &self.cookie) {
            (Ok(None), Some(name)) => in_cookie(headers, name),
            (found, _) => found,
        };
        found.map_err(|reason| self.refuse(reason))
    }

    fn in_header<'a>(&self, headers: &'a HeaderMap) -> Result<Option<&'a str>, &'static str> {
        let value = only(headers.get_all(AUTHORIZATION))
            .ok_or("there are conflicting Authorization headers")?;
        let Some(value) = value else {
            return Ok(None);
        };
        // `HeaderValue::to_str` looks at one byte at a time: 8,000 instructions for an RS256 token.
        let text = (str::from_utf8(value.as_bytes()).ok())
            .filter(|it| it.is_ascii())
            .ok_or("the Authorization header is not ASCII")?;
        let (scheme, token) = text.split_once(' ').unwrap_or((text, ""));
        Ok(scheme
            .eq_ignore_ascii_case(&self.scheme)
            .then(|| token.trim()))
    }

    pub fn check_size(&self, token: &str) -> Result<(), Rejection> {
        match token.len() {
            1..=MAX_BYTES => Ok(()),
            _ => Err(self.refuse("it is empty or too long")),
        }
    }

    pub fn refuse(&self, reason: &'static str) -> Rejection {
        tracing::info!(target: "nestguard", reason, "refused a bearer token");
        let mut rejection = Rejection::unauthorized();
        rejection.0.reply_mut().bad_token = Some(self.scheme.clone());
        rejection
    }
}

/// As bytes, since another cookie in the header may be in any encoding.
fn in_cookie<'a>(headers: &'a HeaderMap, name: &str) -> Result<Option<&'a str>, &'static str> {
    let pairs = headers
        .get_all(COOKIE)
        .flat_map(|it| it.as_bytes().split(|byte| *byte == b';'));
    let values = pairs.filter_map(|it| {
        it.trim_ascii()
            .strip_prefix(name.as_bytes())?
            .strip_prefix(b"=")
    });
    let value = only(values.filter(|it| !it.is_empty())).ok_or("there are conflicting cookies")?;
    let text = value
        .map(|it| str::from_utf8(it).map_err(|_| "the cookie is not text"))
        .transpose()?;
    Ok(text.map(|it| it.trim_matches('"')))
}

/// `None` if they differ: a proxy in front may have looked at the other one.
#[expect(
    clippy::option_option,
    reason = "there may be none, one, or a conflict"
)]
fn only<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<Option<T>> {
    let first = values.next();
    values
        .all(|other| Some(&other) == first.as_ref())
        .then_some(first)
}
