//! Reads public keys in PEM, as files, consoles and environment variables hold them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use jsonwebtoken::DecodingKey;
use simple_asn1::ASN1Block;

use super::Algorithm;
use super::key::{Key, KeySet, Material, Weak};
use crate::encoding::decode;

pub(super) fn read(bytes: &[u8], algorithm: Algorithm) -> Result<KeySet, String> {
    // A comment beside the key may be in any code page.
    let text = decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes));
    if text.contains("PRIVATE KEY-----") {
        return Err("it is private; pass its public half".into());
    }
    let text = text.replace("\\r", "\n").replace("\\n", "\n");
    let tried = blocks(&text)?.into_iter().zip(1..).map(|(body, number)| {
        let key = material(body).and_then(|it| Key::new(None, algorithm, &it, Weak::Warn));
        (format!("block {number}"), key)
    });
    KeySet::of(tried.collect())
}

/// What is between each `BEGIN` and `END`. Keycloak's console shows a key without those lines.
fn blocks(text: &str) -> Result<Vec<&str>, String> {
    let mut all = Vec::new();
    for block in text.split("-----BEGIN ").skip(1) {
        let whole = block
            .split_once("-----")
            .and_then(|(label, rest)| Some((label, rest.split_once("-----END ")?.0)));
        match whole {
            None if all.is_empty() => {
                return Err("it is cut short before its `-----END` line".into());
            }
            None => all.push(""),
            // The rest of a chain has its authorities' keys, which must not sign tokens.
            Some((label, _)) if label.ends_with("CERTIFICATE") && !all.is_empty() => {}
            Some(("EC PARAMETERS", _)) => {}
            Some((_, body)) => all.push(body),
        }
    }
    match text
        .trim_start_matches('\u{feff}')
        .trim()
        .trim_matches(['"', '\''])
    {
        _ if !all.is_empty() => Ok(all),
        // Base64 of DER starts so.
        bare if bare.starts_with('M') => Ok(vec![bare]),
        json if json.starts_with(['{', '[']) => Err("it is JSON; use `Keys::jwk_set`".into()),
        ssh if ssh.starts_with("ssh-") => {
            Err("it is in OpenSSH's format; convert it with `ssh-keygen -e -m PKCS8`".into())
        }
        _ => Err("it has no `-----BEGIN` line; pass the key itself, not its file's name".into()),
    }
}

/// By its content, since labels are often wrong.
fn material(body: &str) -> Result<Material, String> {
    let body: String = body
        .lines()
        .filter(|line| !line.contains(':'))
        .flat_map(str::split_whitespace)
        .collect();
    let der = STANDARD.decode(&body).map_err(|_| "it is not base64")?;
    // jsonwebtoken finds the key in an SPKI structure or a certificate.
    let pem = format!("-----BEGIN PUBLIC KEY-----\n{body}\n-----END PUBLIC KEY-----\n");
    let inside = |read: fn(&[u8]) -> jsonwebtoken::errors::Result<DecodingKey>| {
        Some(read(pem.as_bytes()).ok()?.try_get_as_bytes().ok()?.to_vec())
    };
    (rsa(&der).or_else(|| rsa(&inside(DecodingKey::from_rsa_pem)?)))
        .or_else(|| inside(DecodingKey::from_ec_pem).map(Material::Ec))
        .or_else(|| inside(DecodingKey::from_ed_pem).map(Material::Ed))
        .ok_or_else(|| "it holds no whole RSA, ECDSA or Ed25519 public key".into())
}

/// PKCS #1's `RSAPublicKey`.
fn rsa(der: &[u8]) -> Option<Material> {
    let blocks = simple_asn1::from_der(der).ok()?;
    let [ASN1Block::Sequence(_, parts)] = &*blocks else {
        return None;
    };
    let [
        ASN1Block::Integer(_, modulus),
        ASN1Block::Integer(_, exponent),
    ] = &**parts
    else {
        return None;
    };
    Some(Material::Rsa {
        modulus: modulus.to_bytes_be().1,
        exponent: exponent.to_bytes_be().1,
    })
}
