//! One key, checked when it loads. Otherwise a bad one would only show as a 401 for every token.

use std::sync::atomic::{AtomicU64, Ordering};

use jsonwebtoken::crypto::{self, CryptoProvider};
use jsonwebtoken::{AlgorithmFamily, DecodingKey};

use super::Algorithm;

#[cfg(feature = "jwt-aws-lc")]
static PREFERRED: &CryptoProvider = &crypto::aws_lc::DEFAULT_PROVIDER;
#[cfg(not(feature = "jwt-aws-lc"))]
static PREFERRED: &CryptoProvider = &crypto::rust_crypto::DEFAULT_PROVIDER;

/// A public key or a secret, whatever file it came in.
pub(super) enum Material {
    Secret(Vec<u8>),
    Rsa {
        modulus: Vec<u8>,
        exponent: Vec<u8>,
    },
    /// An uncompressed point.
    Ec(Vec<u8>),
    Ed(Vec<u8>),
}

/// What to make of an RSA key of 1,024 bits or more, but under 2,048.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Weak {
    Warn,
    Refuse,
}

/// Tells one loaded key from every other in the process, past or future.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Serial(u64);

impl Serial {
    pub fn next() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

pub(super) struct Key {
    pub serial: Serial,
    pub id: Option<String>,
    pub algorithm: Algorithm,
    inner: DecodingKey,
    provider: &'static CryptoProvider,
    /// jsonwebtoken would parse an RSA key, and prepare its modulus, again for each token.
    #[cfg(feature = "jwt-aws-lc")]
    prepared: Option<aws_lc_rs::signature::ParsedPublicKey>,
}

impl Key {
    pub fn new(
        id: Option<String>,
        algorithm: Algorithm,
        material: &Material,
        weak: Weak,
    ) -> Result<Self, String> {
        let mut provider = provider();
        let inner = match (material, algorithm.inner().family()) {
            (Material::Secret(secret), AlgorithmFamily::Hmac) => {
                let key = DecodingKey::from_secret(secret)
                    .ok()
                    .filter(|_| secret.len() >= 32);
                key.ok_or(
                    "a secret under 32 bytes can be guessed from one token; use a longer one",
                )?
            }
            (Material::Rsa { modulus, exponent }, AlgorithmFamily::Rsa) => {
                let (modulus, exponent) = (unpadded(modulus), unpadded(exponent));
                if is_weak_rsa(modulus, exponent)? {
                    provider = provider_for_weak(id.as_deref(), weak)?;
                }
                DecodingKey::from_rsa_raw_components(modulus, exponent)
            }
            (Material::Ec(point), AlgorithmFamily::Ec) if is_on_its_curve(point, algorithm) => {
                DecodingKey::from_ec_der(point)
            }
            (Material::Ec(_), AlgorithmFamily::Ec) => {
                return Err("it is no point of that curve".into());
            }
            (Material::Ed(point), AlgorithmFamily::Ed) if point.len() == 32 => {
                DecodingKey::from_ed_der(point)
            }
            (Material::Ed(_), AlgorithmFamily::Ed) => {
                return Err("an Ed25519 key has 32 bytes".into());
            }
            _ => return Err("it is of another kind".into()),
        };
        (provider.verifier_factory)(&algorithm.inner(), &inner).map_err(|it| it.to_string())?;
        Ok(Self {
            id,
            algorithm,
            inner,
            provider,
            serial: Serial::next(),
            #[cfg(feature = "jwt-aws-lc")]
            prepared: prepared_rsa(material, algorithm),
        })
    }

    pub fn has_signed(&self, message: &[u8], signature: &Vec<u8>) -> bool {
        #[cfg(feature = "jwt-aws-lc")]
        if let Some(key) = &self.prepared {
            return key.verify_sig(message, signature).is_ok();
        }
        let verifier = (self.provider.verifier_factory)(&self.algorithm.inner(), &self.inner);
        verifier.is_ok_and(|it| it.verify(message, signature).is_ok())
    }
}

fn provider() -> &'static CryptoProvider {
    // With both of its back ends compiled in and none chosen, jsonwebtoken would panic in the
    // application's own `encode`. An error means that the application has chosen, and that stands.
    let chosen = PREFERRED
        .install_default()
        .err()
        .and(CryptoProvider::try_get_default());
    chosen
        .filter(|_| cfg!(not(feature = "jwt-aws-lc")))
        .unwrap_or(PREFERRED)
}

fn provider_for_weak(
    id: Option<&str>,
    weak: Weak,
) -> Result<&'static CryptoProvider, &'static str> {
    #[cfg(feature = "jwt")]
    let able = Some(&crypto::rust_crypto::DEFAULT_PROVIDER);
    #[cfg(not(feature = "jwt"))]
    let able = None;

    if weak == Weak::Refuse {
        return Err("an RSA key under 2,048 bits is too weak");
    }
    tracing::warn!(target: "nestguard", key = id, "an RSA key under 2,048 bits is weak; replace it");
    able.ok_or("aws-lc verifies no RSA key under 2,048 bits; replace it, or add the feature `jwt`")
}

/// Java writes a zero before a number whose first bit is set.
fn unpadded(number: &[u8]) -> &[u8] {
    let zeros = number.iter().take_while(|it| **it == 0).count();
    number.get(zeros..).unwrap_or_default()
}

fn is_weak_rsa(modulus: &[u8], exponent: &[u8]) -> Result<bool, String> {
    let is_odd = |number: &[u8]| number.last().is_some_and(|it| it % 2 == 1);
    if !(128..=1024).contains(&modulus.len()) {
        return Err(format!(
            "it has {} bits, and an RSA key should have 2,048 to 8,192",
            modulus.len() * 8
        ));
    }
    let is_small = exponent.len() < 5 || matches!(exponent, [1, _, _, _, _]);
    if !(is_odd(modulus) && is_odd(exponent) && is_small) || exponent == [1] {
        return Err("its modulus and exponent are not those of an RSA key".into());
    }
    let unused = modulus.first().map_or(0, |it| it.leading_zeros() as usize);
    Ok(modulus.len() * 8 - unused < 2048)
}

/// `None` for a weak key too, which aws-lc does not verify.
#[cfg(feature = "jwt-aws-lc")]
fn prepared_rsa(
    material: &Material,
    algorithm: Algorithm,
) -> Option<aws_lc_rs::signature::ParsedPublicKey> {
    use aws_lc_rs::signature as aws;

    let Material::Rsa { modulus, exponent } = material else {
        return None;
    };
    let (n, e) = (unpadded(modulus), unpadded(exponent));
    let parameters = match algorithm {
        _ if is_weak_rsa(n, e).ok()? => return None,
        Algorithm::RS256 => &aws::RSA_PKCS1_2048_8192_SHA256,
        Algorithm::RS384 => &aws::RSA_PKCS1_2048_8192_SHA384,
        Algorithm::RS512 => &aws::RSA_PKCS1_2048_8192_SHA512,
        Algorithm::PS256 => &aws::RSA_PSS_2048_8192_SHA256,
        Algorithm::PS384 => &aws::RSA_PSS_2048_8192_SHA384,
        Algorithm::PS512 => &aws::RSA_PSS_2048_8192_SHA512,
        _ => return None,
    };
    aws::RsaPublicKeyComponents { n, e }
        .to_parsed_public_key(parameters)
        .ok()
}

#[cfg(feature = "jwt-aws-lc")]
fn is_on_its_curve(point: &[u8], algorithm: Algorithm) -> bool {
    use aws_lc_rs::signature::{ECDSA_P256_SHA256_FIXED, ECDSA_P384_SHA384_FIXED, ParsedPublicKey};

    let curve = if algorithm == Algorithm::ES256 {
        &ECDSA_P256_SHA256_FIXED
    } else {
        &ECDSA_P384_SHA384_FIXED
    };
    ParsedPublicKey::new(curve, point).is_ok()
}

#[cfg(not(feature = "jwt-aws-lc"))]
fn is_on_its_curve(point: &[u8], algorithm: Algorithm) -> bool {
    (PREFERRED.verifier_factory)(&algorithm.inner(), &DecodingKey::from_ec_der(point)).is_ok()
}

pub(super) struct KeySet(pub Vec<Key>);

impl KeySet {
    /// Those that loaded. The others, each with its name and its fault, are logged.
    pub fn of(tried: Vec<(String, Result<Key, String>)>) -> Result<Self, String> {
        let (mut keys, mut faults) = (Vec::new(), Vec::new());
        for (name, key) in tried {
            match key {
                Ok(key) => keys.push(key),
                Err(fault) => faults.push((name, fault)),
            }
        }
        if keys.is_empty() {
            let faults: Vec<_> = faults
                .iter()
                .take(10)
                .map(|(name, fault)| format!("{name}: {fault}"))
                .collect();
            return Err(if faults.is_empty() {
                "it is empty".to_owned()
            } else {
                faults.join("; ")
            });
        }
        for (key, reason) in faults {
            tracing::warn!(target: "nestguard", key, reason, "left a key out");
        }
        Ok(Self(keys))
    }

    /// Without an id on either side, a key is worth trying.
    pub fn candidates(&self, wanted: Option<&str>) -> impl Iterator<Item = &Key> {
        self.0
            .iter()
            .filter(move |key| key.id.is_none() || wanted.is_none() || key.id.as_deref() == wanted)
    }
}
