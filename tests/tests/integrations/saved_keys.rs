//! A key that loads works, however it was saved.

use jsonwebtoken::{Algorithm as Signing, EncodingKey};
use nestguard::jwt::{Algorithm::RS256, *};
use nestguard_tests::take_log;
use serde_json::{Value, json};

use crate::keys::{accepts, pem, token};

fn saved(name: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/integrations/saved_keys");
    std::fs::read_to_string(format!("{folder}/{name}")).unwrap()
}

fn signed_by(key: &str) -> String {
    format!("Bearer {}", saved(&format!("{key}.token")).trim())
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect()
}

#[test]
fn a_key_that_could_verify_nothing_is_an_error_that_names_it() {
    let point =
        |x: &str| json!({"kty": "EC", "kid": "e", "crv": "P-256", "x": x, "y": x}).to_string();
    for (json, words) in [
        (saved("empty_n.json"), r#"key "a": it has 0 bits"#),
        (saved("rsa512.json"), r#"key "a": it has 512 bits"#),
        (
            saved("short_ed25519.json"),
            r#"key "short": an Ed25519 key has 32 bytes"#,
        ),
        (
            saved("empty_key_ops.json"),
            r#"key "a": its "key_ops" lack "verify""#,
        ),
        (
            saved("padded_one_of_two.json").replace("AQAB", "AQ"),
            "not those of an RSA key",
        ),
        (point("AQID"), "no point of that curve"),
        (point("?"), r#"its "x" is missing or not base64"#),
    ] {
        let error = Keys::jwk_set(&json).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
        assert!(Keys::jwks(RS256, &json).is_err() && Keys::jwks(Algorithm::EdDSA, &json).is_err());
    }
}

#[test]
fn an_rsa_key_is_judged_by_its_every_bit() {
    let modulus = |first, last| [&[first][..], &[0xff; 254], &[last]].concat();
    let load = |modulus: &[u8], exponent: &[u8]| {
        let jwk = json!({"kty": "RSA", "n": base64(modulus), "e": base64(exponent)});
        Keys::jwk_set(jwk.to_string()).map_err(|it| it.to_string())
    };
    load(&modulus(0x80, 1), &[1, 0, 1]).unwrap();
    for (modulus, exponent, words) in [
        (modulus(0x7f, 1), &[1, 0, 1][..], "too weak"),
        (modulus(0x80, 2), &[1, 0, 1], "not those of"),
        (modulus(0x80, 1), &[1, 0, 2], "not those of"),
        (modulus(0x80, 1), &[2, 0, 0, 0, 1], "not those of"),
    ] {
        let error = load(&modulus, exponent).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}

#[actix_web::test]
async fn a_set_loads_as_people_save_it() {
    let text = saved("padded_one_of_two.json");
    let list = serde_json::from_str::<Value>(&text).unwrap()["keys"].to_string();
    let plain_base64 = text.replace('-', "+").replace('_', "/");
    for json in [
        text.clone().into_bytes(),
        utf16(&text),
        list.into_bytes(),
        plain_base64.into_bytes(),
    ] {
        for keys in [
            Keys::jwks(RS256, &json).unwrap(),
            Keys::jwk_set(&json).unwrap(),
        ] {
            assert!(accepts(&keys, &signed_by("a")).await && accepts(&keys, &signed_by("b")).await);
        }
    }
}

#[actix_web::test]
async fn each_key_of_a_mixed_set_has_its_own_algorithm_and_one_left_out_is_logged() {
    let ec = EncodingKey::from_ec_pem(&pem("ec")).unwrap();
    let rsa = EncodingKey::from_rsa_pem(&pem("rsa")).unwrap();
    let ec384 = EncodingKey::from_ec_pem(&pem("ec384")).unwrap();
    let secret = EncodingKey::from_secret(&[7; 32]).unwrap();
    let tokens = [
        token(Signing::ES384, &ec384, None),
        token(Signing::HS256, &secret, None),
        token(Signing::ES256, &ec, None),
        token(Signing::RS256, &rsa, None),
        signed_by("a"),
    ];
    let mut set: Value = serde_json::from_str(&saved("mixed_algs.json")).unwrap();
    for (key, algorithm) in [
        (&ec, Signing::ES256),
        (&ec384, Signing::ES384),
        (&rsa, Signing::RS256),
        (&secret, Signing::HS256),
    ] {
        let mut jwk = json!(jsonwebtoken::jwk::Jwk::from_encoding_key(key, algorithm).unwrap());
        jwk.as_object_mut().unwrap().remove("alg");
        set["keys"].as_array_mut().unwrap().push(jwk);
    }
    let keys = Keys::jwk_set(set.to_string()).unwrap();
    for token in &tokens {
        assert!(accepts(&keys, token).await);
    }
    assert!(!accepts(&keys, &token(Signing::PS256, &rsa, None)).await);

    take_log();
    Keys::jwks(RS256, saved("mixed_algs.json")).unwrap();
    let log = take_log();
    assert!(
        log.contains(r#"key \"e\""#) && log.contains("it is for ES256"),
        "{log}"
    );
}

#[actix_web::test]
async fn pem_loads_as_people_save_it() {
    for name in ["wrong_label.pem", "escaped_newlines.pem", "two_keys.pem"] {
        assert!(
            accepts(&Keys::pem(RS256, saved(name)).unwrap(), &signed_by("a")).await,
            "{name}"
        );
    }
    let cut_short = saved("two_keys.pem") + "-----BEGIN PUBLIC KEY-----\nMII";
    assert!(accepts(&Keys::pem(RS256, cut_short).unwrap(), &signed_by("b")).await);

    let good = token(
        Signing::RS256,
        &EncodingKey::from_rsa_pem(&pem("rsa")).unwrap(),
        None,
    );
    let [text, pkcs1] = ["rsa.pub", "rsa.pkcs1"].map(|it| String::from_utf8(pem(it)).unwrap());
    let bare: String = text.lines().filter(|it| !it.starts_with('-')).collect();
    let texts = [
        text.replace('\n', "\r\n"),
        text.replace('\n', " "),
        text.replace('\n', "\n    "),
        format!("\"{}\"", text.replace('\n', "\\r\\n")),
        format!("\u{feff}# The issuer's key\n{text}"),
        pkcs1.replace("RSA ", ""),
        pkcs1,
        bare,
    ];
    for bytes in texts
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16(&text), pem("chain")])
    {
        assert!(
            accepts(&Keys::pem(RS256, &bytes).unwrap(), &good).await,
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn a_pem_error_names_its_cause() {
    let text = String::from_utf8(pem("rsa.pub")).unwrap();
    let without_a_line: Vec<_> = text
        .lines()
        .enumerate()
        .filter(|it| it.0 != 3)
        .map(|it| it.1)
        .collect();
    for (text, cause) in [
        ("/etc/keys/public.pem", "not its file's name"),
        (&text[..200], "cut short"),
        (&text.replacen('M', "*", 1), "not base64"),
        (&without_a_line.join("\n"), "no whole RSA"),
        (&saved("mixed_algs.json"), "`Keys::jwk_set`"),
        ("ssh-rsa AAAA", "OpenSSH"),
    ] {
        let error = Keys::pem(RS256, text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[actix_web::test]
async fn a_1024_bit_key_works_with_a_warning_where_it_always_did() {
    use jsonwebtoken::crypto::rust_crypto::DEFAULT_PROVIDER;

    let private = EncodingKey::from_rsa_pem(&pem("rsa1024")).unwrap();
    let message = signed_by("a")
        .replace("Bearer ", "")
        .rsplit_once('.')
        .unwrap()
        .0
        .to_owned();
    let signer = (DEFAULT_PROVIDER.signer_factory)(&Signing::RS256, &private).unwrap();
    let weak = format!(
        "Bearer {message}.{}",
        base64(&signer.sign(message.as_bytes()))
    );
    let (n, e) = (DEFAULT_PROVIDER
        .key_utils
        .rsa_pub_components_from_private_key)(private.as_bytes())
    .unwrap();
    let set = json!({"keys": [{"kty": "RSA", "n": base64(&n), "e": base64(&e)}]}).to_string();

    take_log();
    let both = [
        Keys::pem(RS256, pem("rsa1024.pub")).unwrap(),
        Keys::jwks(RS256, &set).unwrap(),
    ];
    assert_eq!(take_log().matches("is weak").count(), 2);
    for keys in both {
        assert!(accepts(&keys, &weak).await);
    }
    assert!(
        Keys::jwk_set(&set)
            .unwrap_err()
            .to_string()
            .contains("too weak")
    );
    // It is the second key of that chain, as an authority's would be.
    let [chain, own] = ["chain", "rsa.pub"].map(|it| String::from_utf8(pem(it)).unwrap());
    let trusted = chain.replace(" CERTIFICATE", " TRUSTED CERTIFICATE");
    let authority = &chain[chain.rfind("-----BEGIN").unwrap()..];
    for file in [&chain, &trusted, &(own + authority)] {
        assert!(!accepts(&Keys::pem(RS256, file).unwrap(), &weak).await);
    }
}

fn base64(bytes: &[u8]) -> String {
    base64::Engine::encode(&base64::engine::general_purpose::URL_SAFE_NO_PAD, bytes)
}
