use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;
use std::time::{Duration, Instant};

use actix_web::HttpRequest;
use reqwest::{Client, StatusCode, Url};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::KeyError;
use super::carrier::Carrier;
use super::claims::{Expected, PROVIDERS_LEAD};
use super::error::unavailable;
use super::picked::Picked;
use super::recent::Recent;
use crate::client::{client_for, secure, send};
use crate::{Authenticate, Principal, Rejection};

/// An authenticator for opaque bearer tokens, which it puts to their provider (RFC 7662).
///
/// A token that is not active is 401, and an outage is a logged 503. A provider calls another API's
/// token active too, so one that names an audience is refused unless [`audience`](Self::audience)
/// names it as well.
pub struct Introspection<C, F> {
    url: Url,
    client: Client,
    /// The client's id and secret.
    credentials: [String; 2],
    carrier: Carrier,
    expected: Expected,
    recent: Recent,
    user_of: F,
    claims: PhantomData<fn() -> C>,
}

impl<C, F> Introspection<C, F> {
    /// `url` is the provider's introspection endpoint: `https`, or on loopback. `user_of` turns its
    /// answer into the user, and `None` is 401.
    pub fn new<U>(
        url: impl AsRef<str>,
        client_id: impl AsRef<str>,
        secret: impl AsRef<str>,
        user_of: F,
    ) -> Result<Self, KeyError>
    where
        F: AsyncFn(C, &HttpRequest) -> Result<Option<U>, Rejection>,
    {
        let unusable = |cause| KeyError(format!("tokens cannot be sent there: {cause}"));
        let url = secure(url.as_ref()).map_err(unusable)?;
        // RFC 6749, section 2.3.1.
        let encoded = |text: &str| form_urlencoded::byte_serialize(text.as_bytes()).collect();
        Ok(Self {
            client: client_for(&url).map_err(unusable)?,
            url,
            credentials: [client_id.as_ref(), secret.as_ref()].map(encoded),
            carrier: Carrier::default(),
            expected: Expected::default(),
            recent: Recent::new(Duration::from_secs(10)),
            user_of,
            claims: PhantomData,
        })
    }

    /// As [`Jwt::issuer`](super::Jwt::issuer).
    #[must_use]
    pub fn issuer(mut self, issuer: impl Into<String>) -> Self {
        self.expected.issuers.push(issuer.into());
        self
    }

    /// As [`Jwt::audience`](super::Jwt::audience).
    #[must_use]
    pub fn audience(mut self, audience: impl Into<String>) -> Self {
        self.expected.audiences.push(audience.into());
        self
    }

    /// As [`Jwt::claim`](super::Jwt::claim).
    #[must_use]
    pub fn claim(mut self, name: impl Into<String>, value: impl Into<Value>) -> Self {
        self.expected.others.push((name.into(), value.into()));
        self
    }

    /// How long a token counts as active without asking again, and so outlives its revocation. It
    /// is ten seconds by default, and never past `exp`.
    #[must_use]
    pub fn cache_for(mut self, lifetime: Duration) -> Self {
        self.recent.lifetime = lifetime;
        self
    }

    /// The provider's answer, if it calls the token active.
    async fn ask(&self, token: &str) -> Result<Option<Arc<[u8]>>, String> {
        if let Some(known) = self.recent.get(token) {
            return Ok(Some(known));
        }
        let (asked, [id, secret]) = (Instant::now(), &self.credentials);
        let request = self
            .client
            .post(self.url.clone())
            .basic_auth(id, Some(secret));
        let answer =
            send(request.form(&[("token", token), ("token_type_hint", "access_token")])).await?;
        let json = Picked::from(&answer.body, ["active", "error"]).unwrap_or_default();
        // Some providers say so of a JWT, which they do not look up.
        if answer.status == StatusCode::BAD_REQUEST
            && json
                .get("error")
                .is_some_and(|it| it == "unsupported_token_type")
        {
            return Ok(None);
        }
        let body = answer.success()?.body;
        let is_active = json
            .get("active")
            .and_then(Value::as_bool)
            .ok_or("the answer does not say \"active\"")?;
        Ok(is_active
            .then(|| body.into())
            .inspect(|it| self.recent.keep(token, asked, it)))
    }
}

impl<C, F, U> Authenticate for Introspection<C, F>
where
    C: DeserializeOwned + 'static,
    F: AsyncFn(C, &HttpRequest) -> Result<Option<U>, Rejection> + Send + Sync + 'static,
    U: Principal,
{
    type User = U;

    async fn authenticate(&self, request: &HttpRequest) -> Result<Option<U>, Rejection> {
        let refuse = |reason| self.carrier.refuse(reason);
        let Some(token) = self.carrier.token(request.headers())? else {
            return Ok(None);
        };
        self.carrier.check_size(token)?;
        let answer = self
            .ask(token)
            .await
            .map_err(|it| unavailable(&format!("{}: {it}", self.url)))?;
        let answer = answer.ok_or_else(|| refuse("it is not active"))?;

        let unfit = |_| refuse("its claims do not fit the claims type");
        let claims = (self.expected.read(&answer)).ok_or_else(|| refuse("it is malformed"))?;
        self.expected.check_issuer(&claims, None).map_err(refuse)?;
        self.expected
            .check(&claims, PROVIDERS_LEAD)
            .map_err(refuse)?;
        let user = (self.user_of)(serde_json::from_slice(&answer).map_err(unfit)?, request).await?;
        user.map(Some).ok_or_else(|| refuse("it names no user"))
    }

    fn challenge(&self) -> Option<&str> {
        Some(&self.carrier.scheme)
    }
}

impl<C, F> fmt::Debug for Introspection<C, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Introspection")
            .field("url", &self.url.as_str())
            .finish_non_exhaustive()
    }
}
