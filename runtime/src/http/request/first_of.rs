//! Several sources of identity as one.

use std::fmt;

use actix_web::HttpRequest;
use actix_web::http::StatusCode;
use actix_web::http::header::WWW_AUTHENTICATE;

use super::Authenticate;
use crate::http::Rejection;

/// An authenticator that asks two to six others in turn. They have one user type.
///
/// The first user found wins, and any error but a 401 ends the request. If none finds a user, the
/// first 401 among them is the answer, or else the request is a guest's. A 401 carries every challenge.
///
/// ```
/// use actix_web::HttpRequest;
/// use nestguard::{first_of, prelude::*};
///
/// #[derive(Principal)]
/// struct User;
///
/// async fn api_key(_: &HttpRequest) -> Result<Option<User>, Rejection> { Ok(None) }
/// async fn session(_: &HttpRequest) -> Result<Option<User>, Rejection> { Ok(Some(User)) }
///
/// let builder = Guards::builder().authenticate(first_of((api_key, session)));
/// ```
pub fn first_of<T>(sources: T) -> FirstOf<T>
where
    FirstOf<T>: Authenticate,
{
    FirstOf(sources)
}

/// The authenticator that [`first_of`] returns.
pub struct FirstOf<T>(T);

macro_rules! tuples {
    ($(($($source:ident $index:tt),*))*) => {$(
        impl<A: Authenticate, $($source: Authenticate<User = A::User>),*> Authenticate for FirstOf<(A, $($source),*)> {
            type User = A::User;

            async fn authenticate(&self, request: &HttpRequest) -> Result<Option<A::User>, Rejection> {
                let mut refused = None;
                if let Some(user) = heed(self.0.0.authenticate(request).await, &mut refused)? {
                    return Ok(Some(user));
                }
                $(if let Some(user) = heed(self.0.$index.authenticate(request).await, &mut refused)? {
                    return Ok(Some(user));
                })*
                refused.map_or(Ok(None), |it| Err(with_the_rest(it, &self.__challenges())))
            }

            fn challenge(&self) -> Option<&str> {
                self.__challenges().first().copied()
            }

            fn __challenges(&self) -> Vec<&str> {
                let mut all = Vec::new();
                for challenge in [self.0.0.__challenges(), $(self.0.$index.__challenges()),*].concat() {
                    if !all.contains(&challenge) {
                        all.push(challenge);
                    }
                }
                all
            }

            fn __came_late(&self, request: &HttpRequest) -> bool {
                self.0.0.__came_late(request) $(|| self.0.$index.__came_late(request))*
            }
        }
    )*};
}
tuples!((B 1) (B 1, C 2) (B 1, C 2, D 3) (B 1, C 2, D 3, E 4) (B 1, C 2, D 3, E 4, F 5));

/// Keeps the first 401 for later.
fn heed<U>(
    found: Result<Option<U>, Rejection>,
    refused: &mut Option<Rejection>,
) -> Result<Option<U>, Rejection> {
    match found {
        Err(rejection) if rejection.status() == StatusCode::UNAUTHORIZED => {
            refused.get_or_insert(rejection);
            Ok(None)
        }
        found => found,
    }
}

/// The middleware adds no challenge to a 401 that has one, or that is the application's own.
fn with_the_rest(rejection: Rejection, challenges: &[&str]) -> Rejection {
    let headers = rejection.0.reply().into_iter().flat_map(|it| &it.headers);
    let own = headers.filter(|(name, _)| name == WWW_AUTHENTICATE.as_str());
    let scheme = |text: &[u8]| {
        text.split(|it| *it == b' ')
            .next()
            .map(<[u8]>::to_ascii_lowercase)
    };
    let present: Vec<_> = own.map(|(_, value)| scheme(value)).collect();
    if present.is_empty() && rejection.0.own_body().is_none() {
        return rejection;
    }
    let missing = challenges
        .iter()
        .filter(|it| !present.contains(&scheme(it.as_bytes())));
    missing.fold(rejection, |rejection, it| {
        rejection.with_header((WWW_AUTHENTICATE, *it))
    })
}

impl<T> fmt::Debug for FirstOf<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("FirstOf")
    }
}
