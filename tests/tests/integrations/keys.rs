use jsonwebtoken::jwk::Jwk;
use jsonwebtoken::{Algorithm as Signing, EncodingKey, Header};
use nestguard::jwt::{Algorithm, Jwt, Keys};
use nestguard_tests::UNAUTHORIZED;
use serde_json::{Value, json};

use crate::tokens::{SECRET, call, ready_to_sign, user_of};

pub fn pem(name: &str) -> Vec<u8> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/integrations/pem");
    std::fs::read(format!("{folder}/{name}.pem")).unwrap()
}

fn ec(name: &str) -> EncodingKey {
    EncodingKey::from_ec_pem(&pem(name)).unwrap()
}

pub fn token(algorithm: Signing, key: &EncodingKey, kid: Option<&str>) -> String {
    ready_to_sign();
    let mut header = Header::new(algorithm);
    header.kid = kid.map(str::to_owned);
    let claims = json!({"sub": "ada", "exp": jsonwebtoken::get_current_timestamp() + 600});
    format!(
        "Bearer {}",
        jsonwebtoken::encode(&header, &claims, key).unwrap()
    )
}

pub async fn accepts(keys: &Keys, token: &str) -> bool {
    let reply = call(
        Jwt::new(keys.clone(), user_of),
        "GET /me",
        &[token.as_bytes()],
    )
    .await;
    if !reply.handler_ran() {
        reply.assert_refused(UNAUTHORIZED);
    }
    reply.handler_ran()
}

fn jwk(name: &str, more: Value) -> Value {
    ready_to_sign();
    let mut jwk = json!(Jwk::from_encoding_key(&ec(name), Signing::ES256).unwrap());
    let fields = jwk.as_object_mut().unwrap();
    fields.insert("kid".into(), name.into());
    fields.extend(more.as_object().unwrap().clone());
    jwk
}

fn jwks(keys: &[Value]) -> Result<Keys, nestguard::jwt::KeyError> {
    Keys::jwks(Algorithm::ES256, json!({"keys": keys}).to_string())
}

#[actix_web::test]
async fn pem_keys_verify_their_own_algorithm_only() {
    let rsa = EncodingKey::from_rsa_pem(&pem("rsa")).unwrap();
    let ed = EncodingKey::from_ed_pem(&pem("ed")).unwrap();
    let cases = [
        (
            Algorithm::RS256,
            "rsa.pub",
            token(Signing::RS256, &rsa, None),
        ),
        (
            Algorithm::PS256,
            "rsa.pub",
            token(Signing::PS256, &rsa, None),
        ),
        (
            Algorithm::ES256,
            "ec.pub",
            token(Signing::ES256, &ec("ec"), Some("any")),
        ),
        (Algorithm::EdDSA, "ed.pub", token(Signing::EdDSA, &ed, None)),
    ];
    for (algorithm, public, _) in &cases {
        let keys = Keys::pem(*algorithm, pem(public)).unwrap();
        for (signed_with, _, token) in &cases {
            assert_eq!(
                accepts(&keys, token).await,
                signed_with == algorithm,
                "{algorithm:?}"
            );
        }
    }
}

#[actix_web::test]
async fn a_public_key_cannot_be_used_as_a_shared_secret() {
    let keys = Keys::pem(Algorithm::RS256, pem("rsa.pub")).unwrap();
    let as_secret = EncodingKey::from_secret(&pem("rsa.pub")).unwrap();
    assert!(!accepts(&keys, &token(Signing::HS256, &as_secret, None)).await);
}

#[actix_web::test]
async fn the_kid_picks_the_key_of_a_set() {
    let unknown = json!({"kty": "future", "kid": "x"});
    let keys = jwks(&[unknown, jwk("ec", json!({})), jwk("next_ec", json!({}))]).unwrap();
    for (kid, accepted) in [
        (Some("next_ec"), true),
        (None, true),
        (Some("ec"), false),
        (Some("x"), false),
    ] {
        let token = token(Signing::ES256, &ec("next_ec"), kid);
        assert_eq!(accepts(&keys, &token).await, accepted, "{kid:?}");
    }
}

#[actix_web::test]
async fn keys_can_be_replaced_while_running() {
    let keys = jwks(&[jwk("ec", json!({}))]).unwrap();
    let [old, new] = ["ec", "next_ec"].map(|name| token(Signing::ES256, &ec(name), Some(name)));
    let in_use = keys.clone();
    assert_eq!(
        (accepts(&in_use, &old).await, accepts(&in_use, &new).await),
        (true, false)
    );

    keys.replace(&jwks(&[jwk("next_ec", json!({}))]).unwrap());
    assert_eq!(
        (accepts(&in_use, &old).await, accepts(&in_use, &new).await),
        (false, true)
    );
}

#[test]
fn a_set_saved_with_a_byte_order_mark_loads() {
    let text = format!("\u{feff}{:#}", json!({"keys": [jwk("ec", json!({}))]}));
    assert!(Keys::jwks(Algorithm::ES256, text.replace('\n', "\r\n")).is_ok());
}

#[test]
fn an_unusable_key_is_an_error_at_start_up() {
    let cases = [
        (Keys::secret(Algorithm::HS256, ""), "under 32 bytes"),
        (
            Keys::secret(Algorithm::HS256, &SECRET[..31]),
            "under 32 bytes",
        ),
        (
            Keys::secret(Algorithm::RS256, SECRET),
            "cannot verify RS256",
        ),
        (
            Keys::pem(Algorithm::HS256, pem("rsa.pub")),
            "takes a secret",
        ),
        (
            Keys::pem(Algorithm::RS256, pem("ec.pub")),
            "cannot verify RS256",
        ),
        (
            Keys::pem(Algorithm::RS256, pem("rsa")),
            "cannot verify RS256",
        ),
        (
            Keys::pem(Algorithm::ES384, pem("ec.pub")),
            "cannot verify ES384",
        ),
        (
            Keys::pem(Algorithm::ES256, "not a key"),
            "cannot verify ES256",
        ),
        (Keys::jwks(Algorithm::ES256, "<html>"), "not a JWK set"),
        (jwks(&[]), "no key that verifies ES256"),
        (
            jwks(&[jwk("ec", json!({"use": "enc"}))]),
            "no key that verifies",
        ),
        (
            jwks(&[jwk("ec", json!({"alg": "ES384"}))]),
            "no key that verifies",
        ),
        (
            jwks(&[jwk("ec", json!({"key_ops": ["encrypt"]}))]),
            "no key that verifies",
        ),
    ];
    for (index, (keys, cause)) in cases.into_iter().enumerate() {
        let error = keys.expect_err(&format!("case {index}")).to_string();
        assert!(error.contains(cause), "case {index}: {error}");
    }
}

#[test]
fn keys_can_be_used_under_catch_unwind() {
    let keys = Keys::secret(Algorithm::HS256, SECRET).unwrap();
    let jwt = Jwt::new(keys.clone(), user_of);
    let shown = std::panic::catch_unwind(|| format!("{keys:?} {jwt:?}"));
    assert!(!shown.unwrap().contains(SECRET));
}
