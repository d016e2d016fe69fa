use std::fmt;
use std::marker::PhantomData;
use std::time::Duration;

use actix_web::HttpRequest;
use jsonwebtoken::errors::ErrorKind;
use jsonwebtoken::{Validation, decode, decode_header};
use serde::de::DeserializeOwned;

use super::{Keys, bearer};
use crate::{Authenticate, Principal, Rejection};

/// Far above a real token, and checked before any decoding.
const MAX_BYTES: usize = 16 * 1024;

/// An authenticator for `Authorization: Bearer` tokens with the claims `C`.
///
/// A token must be signed by one of the [`Keys`] with their algorithm, and have an `exp` that has
/// not passed. An `nbf` is honoured. A token that names an audience is refused unless
/// [`audience`](Self::audience) names it too. A bad token is 401; no bearer token is a guest.
pub struct Jwt<C, F> {
    keys: Keys,
    validation: Validation,
    user_of: F,
    claims: PhantomData<fn() -> C>,
}

impl<C, F> Jwt<C, F> {
    /// `user_of` turns verified claims into the user. `None`, as for a deleted account, is 401.
    pub fn new<U>(keys: Keys, user_of: F) -> Self
    where
        F: AsyncFn(C, &HttpRequest) -> Result<Option<U>, Rejection>,
    {
        let mut validation = Validation::new(keys.0.load().algorithm.inner());
        validation.validate_nbf = true;
        validation.leeway = 0;
        Self {
            keys,
            validation,
            user_of,
            claims: PhantomData,
        }
    }

    /// Requires `iss`, and accepts this value. Call it again to accept another too.
    #[must_use]
    pub fn issuer(mut self, issuer: impl Into<String>) -> Self {
        self.validation.required_spec_claims.insert("iss".into());
        (self.validation.iss.get_or_insert_default()).insert(issuer.into());
        self
    }

    /// Requires `aud`, and accepts this value. Call it again to accept another too.
    #[must_use]
    pub fn audience(mut self, audience: impl Into<String>) -> Self {
        self.validation.required_spec_claims.insert("aud".into());
        (self.validation.aud.get_or_insert_default()).insert(audience.into());
        self
    }

    /// Allows for clocks that differ, in `exp` and `nbf`. It is zero by default, and a day at most.
    #[must_use]
    pub fn leeway(mut self, leeway: Duration) -> Self {
        self.validation.leeway = leeway.as_secs().min(24 * 60 * 60);
        self
    }
}

impl<C: DeserializeOwned, F> Jwt<C, F> {
    /// The error is for the log. It is fixed text, so that nothing of the token gets there.
    fn claims(&self, token: &str) -> Result<C, &'static str> {
        if token.len() > MAX_BYTES {
            return Err("it is too long");
        }
        let header = decode_header(token).map_err(|_| "it is malformed or unsigned")?;
        if header.crit.is_some() {
            return Err("it depends on a header extension");
        }
        let keys = self.keys.0.load();
        let mut validation = self.validation.clone();
        validation.algorithms = vec![keys.algorithm.inner()];

        for key in keys.candidates(header.kid.as_deref()) {
            let error = match decode(token, key, &validation) {
                Ok(verified) => return Ok(verified.claims),
                Err(error) => error,
            };
            return Err(match error.kind() {
                ErrorKind::InvalidSignature => continue,
                ErrorKind::InvalidAlgorithm => "it names another algorithm",
                ErrorKind::ExpiredSignature => "it has expired",
                ErrorKind::ImmatureSignature => "it is not valid yet",
                ErrorKind::InvalidIssuer => "it is from another issuer",
                ErrorKind::InvalidAudience => "it is for an audience that `.audience(..)` lacks",
                ErrorKind::MissingRequiredClaim(_) => "it lacks `exp`, `iss` or `aud`",
                ErrorKind::Json(_) => "its claims do not fit the claims type",
                _ => "it is malformed",
            });
        }
        Err("no known key signed it")
    }
}

impl<C, F, U> Jwt<C, F>
where
    C: DeserializeOwned,
    F: AsyncFn(C, &HttpRequest) -> Result<Option<U>, Rejection>,
{
    /// The user of a token that came another way, such as in a cookie. The checks are the same.
    pub async fn verify(&self, token: &str, request: &HttpRequest) -> Result<U, Rejection> {
        let claims = self.claims(token).map_err(refuse)?;
        let user = (self.user_of)(claims, request).await?;
        user.ok_or_else(|| refuse("it names no user"))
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
        let Some(token) = bearer::token(request.headers()).map_err(refuse)? else {
            return Ok(None);
        };
        self.verify(token, request).await.map(Some)
    }

    fn challenge(&self) -> Option<&str> {
        Some("Bearer")
    }
}

fn refuse(reason: &'static str) -> Rejection {
    tracing::info!(target: "nestguard", reason, "refused a bearer token");
    Rejection::unauthorized()
}

impl<C, F> fmt::Debug for Jwt<C, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Jwt")
            .field("keys", &self.keys)
            .finish_non_exhaustive()
    }
}
