//! Path parameters, read exactly as `web::Path` reads them for the handler.

use actix_router::{Path, PathDeserializer};
use actix_web::HttpRequest;
use serde::de::DeserializeOwned;

use super::{RequestState, Route};
use crate::http::Rejection;
use crate::listed::Listed;

pub(crate) fn exists(request: &HttpRequest, name: &str) -> bool {
    request.match_info().get(name).is_some()
}

/// `None` if the value does not parse. A name that the route has not exactly once is a mistake.
pub(crate) fn parse<T: DeserializeOwned>(
    request: &HttpRequest,
    name: &str,
) -> Result<Option<T>, Rejection> {
    let mut named = request.match_info().iter().filter(|(key, _)| *key == name);
    let (Some((_, value)), None) = (named.next(), named.next()) else {
        return Err(mistake(request, name));
    };
    Ok(read(value))
}

fn read<T: DeserializeOwned>(value: &str) -> Option<T> {
    let mut alone = Path::new("");
    alone.add_static("value", value.to_owned());
    T::deserialize(PathDeserializer::new(&alone)).ok()
}

/// Whether a parameter of this type is a whole number, be it behind a newtype.
pub(crate) fn is_integer<T: DeserializeOwned>() -> bool {
    read::<T>("1").is_some() && read::<T>("1.5").is_none() && read::<T>("x").is_none()
}

#[cold]
fn mistake(request: &HttpRequest, name: &str) -> Rejection {
    let at_handler = RequestState::of(request).is_ok_and(|it| it.route() == Route::Enrolled);
    if !at_handler && !exists(request, name) && !request.match_info().unprocessed().is_empty() {
        return Rejection::internal(format!(
            "this check needs exactly one path parameter `{{{name}}}`, but it ran before routing \
             had found any such; put its guard on the handler or a controller, with `#[use_guards]`"
        ));
    }
    let has: Vec<_> = request.match_info().iter().map(|(key, _)| key).collect();
    Rejection::internal(format!(
        "the route needs exactly one path parameter `{{{name}}}`, but has [{}]; rename one side",
        Listed(has)
    ))
}

/// The names that a record's path parameter may have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Source {
    pub name: &'static str,
    pub fallback: Option<&'static str>,
}

impl Source {
    /// The one that it has on a route that `has` some.
    pub fn param(self, has: impl Fn(&str) -> bool) -> &'static str {
        match self.fallback {
            Some(fallback) if !has(self.name) && has(fallback) => fallback,
            _ => self.name,
        }
    }
}
