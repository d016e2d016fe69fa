use std::sync::Arc;
use std::{error, fmt, io};

use arc_swap::ArcSwap;
use jsonwebtoken::crypto::{self, CryptoProvider};
use jsonwebtoken::jwk::{Jwk, KeyOperations, PublicKeyUse};
use jsonwebtoken::{AlgorithmFamily, DecodingKey};
use serde::Deserialize;

use super::Algorithm;

/// The keys that verify tokens, with their pinned algorithm.
///
/// Clones share them, so a task that keeps one can [`replace`](Self::replace) them while the server
/// runs. Requests take no lock.
#[derive(Clone)]
pub struct Keys(pub(super) Arc<ArcSwap<KeySet>>);

pub(super) struct KeySet {
    pub algorithm: Algorithm,
    keys: Vec<(Option<String>, DecodingKey)>,
}

impl KeySet {
    /// Without an id on either side, a key is worth trying.
    pub fn candidates(&self, wanted: Option<&str>) -> impl Iterator<Item = &DecodingKey> {
        let keys = self.keys.iter();
        keys.filter(move |(id, _)| id.is_none() || wanted.is_none() || id.as_deref() == wanted)
            .map(|(_, key)| key)
    }
}

impl Keys {
    /// A shared secret of at least 32 bytes, for an `HS` algorithm.
    pub fn secret(algorithm: Algorithm, secret: impl AsRef<[u8]>) -> Result<Self, KeyError> {
        let key = DecodingKey::from_secret(secret.as_ref()).map_err(|_| KeyError::short())?;
        Ok(Self::of(algorithm, vec![(None, usable(algorithm, key)?)]))
    }

    /// A public key in PEM, for an RSA, ECDSA or Ed25519 algorithm.
    pub fn pem(algorithm: Algorithm, pem: impl AsRef<[u8]>) -> Result<Self, KeyError> {
        // jsonwebtoken takes a private RSA key without complaint.
        if String::from_utf8_lossy(pem.as_ref()).contains("PRIVATE KEY-----") {
            return Err(KeyError::unfit(
                algorithm,
                &"it is private; pass its public half",
            ));
        }
        let key = match algorithm.inner().family() {
            AlgorithmFamily::Rsa => DecodingKey::from_rsa_pem(pem.as_ref()),
            AlgorithmFamily::Ec => DecodingKey::from_ec_pem(pem.as_ref()),
            AlgorithmFamily::Ed => DecodingKey::from_ed_pem(pem.as_ref()),
            AlgorithmFamily::Hmac => {
                return Err(KeyError(format!(
                    "{algorithm:?} takes a secret, not a PEM key"
                )));
            }
        };
        let key = key.map_err(|cause| KeyError::unfit(algorithm, &cause))?;
        Ok(Self::of(algorithm, vec![(None, usable(algorithm, key)?)]))
    }

    /// A JWK set, as JSON. A token's `kid` picks the key.
    ///
    /// Keys for another algorithm or use are left out. It is an error if none is left.
    pub fn jwks(algorithm: Algorithm, json: impl AsRef<[u8]>) -> Result<Self, KeyError> {
        // Key by key, so that one of a kind that we do not know cannot spoil the set.
        #[derive(Deserialize)]
        struct Set {
            keys: Vec<serde_json::Value>,
        }
        let json = json.as_ref();
        let json = json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(json);
        let set: Set = serde_json::from_slice(json)
            .map_err(|cause| KeyError(format!("this is not a JWK set in UTF-8 JSON: {cause}")))?;

        let keys = set.keys.into_iter().filter_map(|key| {
            let jwk: Jwk = serde_json::from_value(key).ok()?;
            let key = DecodingKey::from_jwk(&jwk)
                .ok()
                .filter(|_| verifies(&jwk, algorithm))?;
            Some((jwk.common.key_id, usable(algorithm, key).ok()?))
        });
        let keys: Vec<_> = keys.collect();
        if keys.is_empty() {
            return Err(KeyError(format!(
                "the JWK set has no key that verifies {algorithm:?}"
            )));
        }
        Ok(Self::of(algorithm, keys))
    }

    /// From the next request on, these keys and their clones are `newer`'s, with its algorithm.
    pub fn replace(&self, newer: &Self) {
        self.0.store(newer.0.load_full());
    }

    fn of(algorithm: Algorithm, keys: Vec<(Option<String>, DecodingKey)>) -> Self {
        Self(Arc::new(ArcSwap::from_pointee(KeySet { algorithm, keys })))
    }
}

fn verifies(jwk: &Jwk, algorithm: Algorithm) -> bool {
    let about = &jwk.common;
    (about.key_algorithm).is_none_or(|own| own == algorithm.inner().into())
        && (about.public_key_use.as_ref()).is_none_or(|it| *it == PublicKeyUse::Signature)
        && (about.key_operations.as_ref()).is_none_or(|it| it.contains(&KeyOperations::Verify))
}

/// Tries the key now. Otherwise a bad one would only show as a 401 for every token.
fn usable(algorithm: Algorithm, key: DecodingKey) -> Result<DecodingKey, KeyError> {
    // With both of its back ends compiled in and none chosen, jsonwebtoken would panic. An error
    // means that the application has chosen one, and that stands.
    let _ = CryptoProvider::install_default(&crypto::rust_crypto::DEFAULT_PROVIDER);

    if key.family() != algorithm.inner().family() {
        return Err(KeyError::unfit(algorithm, &"it is of another kind"));
    }
    let secret = key.try_get_as_bytes().ok();
    if key.family() == AlgorithmFamily::Hmac && secret.is_none_or(|it| it.len() < 32) {
        return Err(KeyError::short());
    }
    match crypto::verify("", b"", &key, algorithm.inner()) {
        Ok(_) => Ok(key),
        Err(cause) => Err(KeyError::unfit(algorithm, &cause)),
    }
}

impl fmt::Debug for Keys {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Keys")
            .field("algorithm", &self.0.load().algorithm)
            .finish_non_exhaustive()
    }
}

/// Why a key cannot be used. It never quotes the key.
#[derive(Clone, Debug)]
pub struct KeyError(String);

impl KeyError {
    fn short() -> Self {
        Self("a secret under 32 bytes can be guessed from one token; use a longer one".into())
    }

    fn unfit(algorithm: Algorithm, cause: &dyn fmt::Display) -> Self {
        Self(format!("this key cannot verify {algorithm:?}: {cause}"))
    }
}

impl fmt::Display for KeyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl error::Error for KeyError {}

/// Lets `?` stand in a `main` that returns `io::Result`.
impl From<KeyError> for io::Error {
    fn from(error: KeyError) -> Self {
        Self::other(error)
    }
}
