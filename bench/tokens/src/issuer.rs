//! Makes keys and tokens of the size that providers give out.

use aws_lc_rs::hmac;
use aws_lc_rs::rand::SystemRandom;
use aws_lc_rs::rsa::{KeyPair, KeySize, PublicKeyComponents};
use aws_lc_rs::signature::{KeyPair as _, RSA_PKCS1_SHA256};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
use nestguard::jwt::Keys;
use serde_json::json;

pub const ISSUER: &str = "https://id.example.com/realms/shop";
pub const SECRET: &[u8] = b"thirty-two bytes, or a few more than that";

pub struct Issuer(pub KeyPair);

impl Issuer {
    pub fn new() -> Self {
        Self(KeyPair::generate(KeySize::Rsa2048).expect("a key"))
    }

    pub fn keys(&self) -> Keys {
        let PublicKeyComponents::<Vec<u8>> { n, e } = self.0.public_key().into();
        let key = json!({"kty": "RSA", "kid": "one", "n": BASE64.encode(n), "e": BASE64.encode(e)});
        Keys::jwk_set(key.to_string()).expect("it loads")
    }

    pub fn token(&self, number: u64, role: &str) -> String {
        let (message, mut signature) = (message("RS256", number, role), [0; 256]);
        let signed = self.0.sign(
            &RSA_PKCS1_SHA256,
            &SystemRandom::new(),
            message.as_bytes(),
            &mut signature,
        );
        signed.expect("it signs");
        format!("Bearer {message}.{}", BASE64.encode(signature))
    }
}

/// A million of these can be signed in seconds.
pub fn cheap_token(number: u64) -> String {
    let message = message("HS256", number, "admin");
    let signature = hmac::sign(
        &hmac::Key::new(hmac::HMAC_SHA256, SECRET),
        message.as_bytes(),
    );
    format!("Bearer {message}.{}", BASE64.encode(signature))
}

fn message(algorithm: &str, number: u64, role: &str) -> String {
    let header = json!({"alg": algorithm, "kid": "one", "typ": "at+jwt"});
    let claims = json!({
        "iss": ISSUER, "aud": "api", "sub": format!("{number:036}"), "jti": format!("{number:036}"),
        "iat": 1_700_000_000, "exp": 9_000_000_000_u64, "scope": "openid cats:read", "roles": [role],
    });
    [header, claims]
        .map(|it| BASE64.encode(it.to_string()))
        .join(".")
}
