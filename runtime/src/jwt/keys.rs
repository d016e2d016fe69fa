use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use arc_swap::ArcSwap;
use jsonwebtoken::AlgorithmFamily;

#[cfg(feature = "oidc")]
use super::fetched::Fetched;
use super::jwk::{self, Wanted};
use super::key::{Key, KeySet, Material, Weak};
use super::{Algorithm, KeyError, pem};

/// The keys that verify tokens, each with its pinned algorithm.
///
/// A key is checked when it loads. One that is left out of a set is logged with the reason. Clones
/// share the keys, so a task that keeps one can [`replace`](Self::replace) them while the server
/// runs. Requests take no lock.
#[derive(Clone)]
pub struct Keys(pub(super) Arc<ArcSwap<Source>>);

// Whatever the features. A set is swapped whole, so no panic leaves half of one.
impl UnwindSafe for Keys {}
impl RefUnwindSafe for Keys {}

pub(super) enum Source {
    Given(KeySet),
    #[cfg(feature = "oidc")]
    Fetched(Arc<Fetched>),
}

impl Keys {
    /// A shared secret of at least 32 bytes, for an `HS` algorithm.
    pub fn secret(algorithm: Algorithm, secret: impl AsRef<[u8]>) -> Result<Self, KeyError> {
        let key = Key::new(
            None,
            algorithm,
            &Material::Secret(secret.as_ref().to_vec()),
            Weak::Refuse,
        );
        Ok(Self::of(Source::Given(KeySet(vec![
            key.map_err(|it| unfit(algorithm, &it))?,
        ]))))
    }

    /// Public keys in PEM, for an RSA, ECDSA or Ed25519 algorithm. A certificate counts only if it is first.
    pub fn pem(algorithm: Algorithm, pem: impl AsRef<[u8]>) -> Result<Self, KeyError> {
        if algorithm.inner().family() == AlgorithmFamily::Hmac {
            return Err(KeyError(format!(
                "{algorithm:?} takes a secret, not a PEM key"
            )));
        }
        let set = pem::read(pem.as_ref(), algorithm).map_err(|it| unfit(algorithm, &it))?;
        Ok(Self::of(Source::Given(set)))
    }

    /// A JWK set, as JSON, for one algorithm. A token's `kid` picks the key.
    ///
    /// Keys for another algorithm or use are left out. It is an error if none is left.
    pub fn jwks(algorithm: Algorithm, json: impl AsRef<[u8]>) -> Result<Self, KeyError> {
        jwk::read(json.as_ref(), Wanted::Only(algorithm))
            .map(Source::Given)
            .map(Self::of)
    }

    /// A JWK set in which each key has its own algorithm: its `alg`, or else the usual one for its
    /// type and curve. RSA keys under 2,048 bits are left out.
    pub fn jwk_set(json: impl AsRef<[u8]>) -> Result<Self, KeyError> {
        jwk::read(json.as_ref(), Wanted::Any)
            .map(Source::Given)
            .map(Self::of)
    }

    /// From the next request on, these keys and their clones are `newer`'s, with their algorithms.
    pub fn replace(&self, newer: &Self) {
        self.0.store(newer.0.load_full());
    }

    fn of(source: Source) -> Self {
        Self(Arc::new(ArcSwap::from_pointee(source)))
    }
}

#[cfg(feature = "oidc")]
impl Keys {
    /// The keys of an OpenID provider, for tokens whose `iss` is exactly this issuer.
    ///
    /// Nothing is fetched until the first token or [`ready`](Self::ready), so the application starts
    /// while the provider is down. Until keys arrive, a token gets a logged 503. They are then kept
    /// fresh in the background. The URL is `https`, or on loopback.
    pub fn discover(issuer: impl AsRef<str>) -> Result<Self, KeyError> {
        Fetched::of_issuer(issuer.as_ref())
            .map(Source::Fetched)
            .map(Self::of)
    }

    /// Like [`discover`](Self::discover), for the URL of a JWK set. That tells no issuer, so name one
    /// with [`Jwt::issuer`](super::Jwt::issuer).
    pub fn fetch(url: impl AsRef<str>) -> Result<Self, KeyError> {
        Fetched::of_url(url.as_ref())
            .map(Source::Fetched)
            .map(Self::of)
    }

    /// Fetches the keys if there are none yet, for an application that would rather fail at start-up.
    pub async fn ready(&self) -> Result<(), KeyError> {
        match &*self.0.load_full() {
            Source::Given(_) => Ok(()),
            Source::Fetched(fetched) => fetched.ready().await.map_err(KeyError),
        }
    }
}

fn unfit(algorithm: Algorithm, cause: &str) -> KeyError {
    KeyError(format!("this key cannot verify {algorithm:?}: {cause}"))
}

impl fmt::Debug for Keys {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("Keys");
        match &**self.0.load() {
            Source::Given(set) => shown.field(
                "algorithms",
                &set.0.iter().map(|it| it.algorithm).collect::<Vec<_>>(),
            ),
            #[cfg(feature = "oidc")]
            Source::Fetched(fetched) => shown.field("from", &fetched.url.as_str()),
        };
        shown.finish_non_exhaustive()
    }
}
