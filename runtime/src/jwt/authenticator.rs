use std::fmt;
use std::marker::PhantomData;
use std::time::Duration;

use actix_web::HttpRequest;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Keys;
use super::carrier::Carrier;
use super::claims::{Expected, PROVIDERS_LEAD};
use super::keys::Source;
use super::token::Token;
use crate::{Authenticate, Principal, Rejection};

/// An authenticator for `Authorization: Bearer` tokens with the claims `C`.
///
/// A token must be signed by one of the [`Keys`] with that key's algorithm, and have an `exp` that
/// has not come. An `nbf` is honoured. A token that names an audience is refused unless
/// [`audience`](Self::audience) names it too. A bad token is 401; no bearer token is a guest.
pub struct Jwt<C, F> {
    keys: Keys,
    carrier: Carrier,
    expected: Expected,
    types: Vec<String>,
    remembers: bool,
    user_of: F,
    claims: PhantomData<fn() -> C>,
}

impl<C, F> Jwt<C, F> {
    /// `user_of` turns verified claims into the user. `None`, as for a deleted account, is 401.
    pub fn new<U>(keys: Keys, user_of: F) -> Self
    where
        F: AsyncFn(C, &HttpRequest) -> Result<Option<U>, Rejection>,
    {
        Self {
            keys,
            carrier: Carrier::default(),
            expected: Expected::default(),
            types: Vec::new(),
            remembers: true,
            user_of,
            claims: PhantomData,
        }
    }

    /// Requires `iss`, and accepts this value. Call it again to accept another too.
    ///
    /// Discovered keys need no such call: their own issuer is required and accepted.
    #[must_use]
    pub fn issuer(mut self, issuer: impl Into<String>) -> Self {
        self.expected.issuers.push(issuer.into());
        self
    }

    /// Requires `aud`, and accepts this value. Call it again to accept another too.
    #[must_use]
    pub fn audience(mut self, audience: impl Into<String>) -> Self {
        self.expected.audiences.push(audience.into());
        self
    }

    /// Requires the header's `typ`, and accepts this value. `at+jwt` keeps ID tokens out, where the
    /// provider follows RFC 9068.
    #[must_use]
    pub fn token_type(mut self, name: impl Into<String>) -> Self {
        self.types.push(name.into());
        self
    }

    /// Requires a claim that is this value, or a list with it. Call it again with the same name to
    /// accept another value too.
    #[must_use]
    pub fn claim(mut self, name: impl Into<String>, value: impl Into<Value>) -> Self {
        self.expected.others.push((name.into(), value.into()));
        self
    }

    /// Reads `Authorization: <scheme> <token>`, in place of `Bearer`.
    #[must_use]
    pub fn scheme(mut self, scheme: impl Into<String>) -> Self {
        self.carrier.scheme = scheme.into();
        self
    }

    /// Reads this cookie where the header has no token.
    ///
    /// A browser also sends a cookie with requests that other sites make, so protect writes against
    /// forged requests: with `SameSite`, and a check of `Origin` or a CSRF token.
    #[must_use]
    pub fn cookie(mut self, name: impl Into<String>) -> Self {
        self.carrier.cookie = Some(name.into());
        self
    }

    /// Whether to skip the signature of a token that a key of the present set has verified before,
    /// byte for byte. That is the default. Every other check runs for each request.
    ///
    /// Each worker keeps up to 8 MiB of tokens for it.
    #[must_use]
    pub fn remember_signatures(mut self, remembers: bool) -> Self {
        self.remembers = remembers;
        self
    }

    /// Allows for clocks that differ, in `exp` and `nbf`. It is a day at most. By default there is
    /// none, but for five seconds in `nbf` with fetched keys.
    #[must_use]
    pub fn leeway(mut self, leeway: Duration) -> Self {
        self.expected.leeway = leeway.min(Duration::from_hours(24));
        self
    }
}

impl<C: DeserializeOwned, F> Jwt<C, F> {
    #[cfg_attr(
        not(feature = "oidc"),
        expect(clippy::unused_async, reason = "fetched keys are awaited")
    )]
    async fn claims(&self, text: &str) -> Result<C, Rejection> {
        let refuse = |reason| self.carrier.refuse(reason);
        self.carrier.check_size(text)?;
        let token = Token::parse(text, self.remembers).map_err(refuse)?;
        let claims =
            (self.expected.read(&token.payload)).ok_or_else(|| refuse("it is malformed"))?;

        let source = self.keys.0.load_full();
        let (signed, is_fetched) = match &*source {
            Source::Given(keys) => {
                self.expected.check_issuer(&claims, None).map_err(refuse)?;
                (token.verify(keys), false)
            }
            #[cfg(feature = "oidc")]
            Source::Fetched(fetched) => {
                // First, so that one issuer's outage does not lock out another's users.
                (self
                    .expected
                    .check_issuer(&claims, fetched.issuer.as_deref()))
                .map_err(refuse)?;
                (fetched.verify(&token).await?, true)
            }
        };
        signed.map_err(refuse)?;

        if claims.get("exp").is_none_or(Value::is_null) {
            return Err(refuse("it lacks `exp`"));
        }
        if !(self.types.is_empty() || self.types.iter().any(|it| token.has_type(it))) {
            return Err(refuse("it is of a type that `.token_type(..)` lacks"));
        }
        let lead = if is_fetched {
            PROVIDERS_LEAD
        } else {
            Duration::ZERO
        };
        self.expected.check(&claims, lead).map_err(refuse)?;
        serde_json::from_slice(&token.payload)
            .map_err(|_| refuse("its claims do not fit the claims type"))
    }
}

impl<C, F, U> Jwt<C, F>
where
    C: DeserializeOwned,
    F: AsyncFn(C, &HttpRequest) -> Result<Option<U>, Rejection>,
{
    /// The user of a token that came another way, such as in a query. The checks are the same.
    pub async fn verify(&self, token: &str, request: &HttpRequest) -> Result<U, Rejection> {
        let claims = self.claims(token).await?;
        let user = (self.user_of)(claims, request).await?;
        user.ok_or_else(|| self.carrier.refuse("it names no user"))
    }
}

impl<C, F, U> Authenticate for Jwt<C, F>
where
    C: DeserializeOwned + 'static,
    F: AsyncFn(C, &HttpRequest) -> Result<Option<U>, Rejection> + Send + Sync + 'static,
    U: Principal,
{
    type User = U;

    async fn authenticate(&self, request: &HttpRequest) -> Result<Option<U>, Rejection> {
        let Some(token) = self.carrier.token(request.headers())? else {
            return Ok(None);
        };
        self.verify(token, request).await.map(Some)
    }

    fn challenge(&self) -> Option<&str> {
        Some(&self.carrier.scheme)
    }
}

impl<C, F> fmt::Debug for Jwt<C, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Jwt")
            .field("keys", &self.keys)
            .finish_non_exhaustive()
    }
}
