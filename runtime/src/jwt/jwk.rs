//! Reads a JWK set (RFC 7517) key by key, so that one of an unknown kind cannot spoil the others.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::Value;

use super::key::{Key, KeySet, Material, Weak};
use super::{Algorithm, KeyError};
use crate::encoding::decode;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Only(Algorithm),
    /// Each with its own algorithm.
    Any,
    /// The same, but no secret: anybody can read a published one.
    #[cfg_attr(
        not(feature = "oidc"),
        expect(dead_code, reason = "only fetched keys are published")
    )]
    Published,
}

pub(super) fn read(json: &[u8], wanted: Wanted) -> Result<KeySet, KeyError> {
    let unread =
        |cause: &dyn std::fmt::Display| KeyError(format!("this is not a JWK set: {cause}"));
    let text = decode(json).map_err(|it| unread(&it))?;
    let set: Value = serde_json::from_str(&text).map_err(|it| unread(&it))?;
    // People also save one key, or the bare list.
    let keys = match (set.get("keys").unwrap_or(&set), set.get("kty")) {
        (Value::Array(keys), _) => keys.as_slice(),
        (_, Some(_)) => std::slice::from_ref(&set),
        _ => return Err(unread(&"it has no list \"keys\"")),
    };
    let tried = keys.iter().zip(1..).map(|(jwk, number)| {
        let name = text_of(jwk, "kid")
            .map_or_else(|| format!("key {number}"), |id| format!("key {id:.80?}"));
        (name, key(jwk, wanted))
    });
    KeySet::of(tried.collect()).map_err(|faults| {
        let what = match wanted {
            Wanted::Only(algorithm) => format!("{algorithm:?}"),
            _ => "tokens".to_owned(),
        };
        KeyError(format!(
            "the JWK set has no key that verifies {what}: {faults}"
        ))
    })
}

fn key(jwk: &Value, wanted: Wanted) -> Result<Key, String> {
    let given = |name| jwk.get(name).filter(|it| !it.is_null());
    if given("use").is_some_and(|it| it != "sig") {
        return Err("its \"use\" is not \"sig\"".into());
    }
    if given("key_ops").is_some_and(|all| {
        !all.as_array()
            .is_some_and(|it| it.contains(&"verify".into()))
    }) {
        return Err("its \"key_ops\" lack \"verify\"".into());
    }
    if given("kid").is_some_and(|it| !it.is_string()) {
        return Err("its \"kid\" is not a string".into());
    }
    let (material, usual) = material(jwk)?;
    let own = given("alg").map(|it| {
        it.as_str()
            .and_then(Algorithm::named)
            .ok_or("its \"alg\" is no signature that we know")
    });
    let (algorithm, weak) = match (wanted, own.transpose()?) {
        (Wanted::Published, _)
            if matches!(material, Material::Secret(_)) || given("d").is_some() =>
        {
            return Err("it is a secret or a private key, with which anybody could sign".into());
        }
        (Wanted::Only(only), Some(own)) if own != only => return Err(format!("it is for {own:?}")),
        (Wanted::Only(only), _) => (only, Weak::Warn),
        (_, own) => (own.unwrap_or(usual), Weak::Refuse),
    };
    Key::new(
        text_of(jwk, "kid").map(str::to_owned),
        algorithm,
        &material,
        weak,
    )
}

/// With the usual algorithm for its type and curve.
fn material(jwk: &Value) -> Result<(Material, Algorithm), String> {
    let bytes = |name: &str| {
        // Some write plain base64, with padding.
        let text = text_of(jwk, name)
            .map(|it| it.trim_end_matches('=').replace('+', "-").replace('/', "_"));
        let bytes = text.and_then(|it| URL_SAFE_NO_PAD.decode(it).ok());
        bytes.ok_or_else(|| format!("its {name:?} is missing or not base64"))
    };
    // Some drop a coordinate's leading zeros, and some add one.
    let coordinate = |name, size: usize| {
        let digits: Vec<_> = bytes(name)?.into_iter().skip_while(|it| *it == 0).collect();
        Ok::<_, String>([vec![0; size.saturating_sub(digits.len())], digits].concat())
    };
    let point = |size| {
        Ok::<_, String>(Material::Ec(
            [vec![4], coordinate("x", size)?, coordinate("y", size)?].concat(),
        ))
    };
    Ok(match (text_of(jwk, "kty"), text_of(jwk, "crv")) {
        (Some("RSA"), _) => (
            Material::Rsa {
                modulus: bytes("n")?,
                exponent: bytes("e")?,
            },
            Algorithm::RS256,
        ),
        (Some("EC"), Some("P-256")) => (point(32)?, Algorithm::ES256),
        (Some("EC"), Some("P-384")) => (point(48)?, Algorithm::ES384),
        (Some("OKP"), Some("Ed25519")) => (Material::Ed(bytes("x")?), Algorithm::EdDSA),
        (Some("oct"), _) => (Material::Secret(bytes("k")?), Algorithm::HS256),
        _ => return Err("its \"kty\" or \"crv\" is not one that we know".into()),
    })
}

fn text_of<'a>(jwk: &'a Value, name: &str) -> Option<&'a str> {
    jwk.get(name)?.as_str()
}
