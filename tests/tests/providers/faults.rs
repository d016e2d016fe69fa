//! Providers that misbehave.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use futures_util::future::join_all;
use jsonwebtoken::crypto::aws_lc::DEFAULT_PROVIDER;
use jsonwebtoken::jwk::Jwk;
use jsonwebtoken::{Algorithm, EncodingKey, Header, get_current_timestamp as now};
use nestguard::Authenticate;
use nestguard::jwt::{Introspection, Keys};
use serde_json::{Value, json};

use crate::api::{Api, jwt, user_of};

/// Gives every request the same bytes, and then keeps the connection open for a while.
struct Mock {
    url: String,
    answer: Arc<Mutex<String>>,
    calls: Arc<AtomicUsize>,
}

impl Mock {
    fn new(answer: String) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let (answer, calls) = (Arc::new(Mutex::new(answer)), Arc::new(AtomicUsize::new(0)));
        let (shared, count) = (Arc::clone(&answer), Arc::clone(&calls));
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let answer = shared.lock().unwrap().clone();
                count.fetch_add(1, Ordering::SeqCst);
                thread::spawn(move || {
                    BufReader::new(&stream)
                        .lines()
                        .map_while(Result::ok)
                        .find(String::is_empty);
                    // The client may hang up first, as it should on a huge answer.
                    let _ = stream
                        .write_all(answer.as_bytes())
                        .and_then(|()| stream.read_to_end(&mut Vec::new()));
                });
            }
        });
        Self { url, answer, calls }
    }

    fn set(&self, answer: String) {
        *self.answer.lock().unwrap() = answer;
    }

    fn calls(&self) -> usize {
        self.calls.load(Ordering::SeqCst)
    }

    /// Waits until a fetch that begins from now on has ended.
    async fn fetched_again(&self) {
        let wanted = self.calls() + 2;
        for _ in 0..600 {
            if self.calls() >= wanted {
                return;
            }
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
        panic!("the keys are not fetched again");
    }
}

fn http(head: &str, body: impl ToString) -> String {
    let body = body.to_string();
    format!(
        "HTTP/1.1 {head}\r\nconnection: close\r\ncontent-length: {}\r\n\r\n{body}",
        body.len()
    )
}

fn private(name: &str) -> EncodingKey {
    let _ = DEFAULT_PROVIDER.install_default();
    let file = format!(
        "{}/tests/integrations/pem/{name}.pem",
        env!("CARGO_MANIFEST_DIR")
    );
    EncodingKey::from_ec_pem(&std::fs::read(file).unwrap()).unwrap()
}

fn set_of(name: &str) -> Value {
    let mut jwk = json!(Jwk::from_encoding_key(&private(name), Algorithm::ES256).unwrap());
    jwk["kid"] = name.into();
    json!({"keys": [jwk]})
}

fn claims(nbf: u64) -> Value {
    json!({"active": true, "aud": "api", "scope": "articles:read", "nbf": nbf, "exp": now() + 600})
}

fn signed(name: &str, kid: &str, claims: &Value) -> String {
    let header = Header {
        kid: Some(kid.into()),
        typ: Some("at+jwt".into()),
        ..Header::new(Algorithm::ES256)
    };
    jsonwebtoken::encode(&header, claims, &private(name)).unwrap()
}

fn token(name: &str) -> String {
    signed(name, name, &claims(0))
}

/// Ways to spoil a good answer, each with words of the log.
fn faults(good: &Value, elsewhere: &Mock) -> Vec<(String, &'static str)> {
    let padded = format!("{good}{}", " ".repeat(2 << 20));
    vec![
        (String::new(), "timed out"),
        (
            format!("HTTP/1.1 200 OK\r\ncontent-length: 9999\r\n\r\n{good}"),
            "timed out",
        ),
        (http("200 OK", &padded), "over 1 MiB"),
        (format!("HTTP/1.1 200 OK\r\n\r\n{padded}"), "over 1 MiB"),
        (
            http(
                &format!("307 Temporary Redirect\r\nlocation: {}", elsewhere.url),
                good,
            ),
            "307",
        ),
        (http("500 Internal Server Error", good), "500"),
        (http("200 OK", ""), "ERROR"),
        (http("200 OK", "<html>"), "ERROR"),
        (
            http("200 OK", json!({"keys": [], "active": "true"})),
            "ERROR",
        ),
        ("no HTTP\r\n\r\n".to_owned(), "ERROR"),
    ]
}

/// Each on a thread of its own, so that they wait together and each has its own log.
fn assert_unavailable(good: &Value, api: fn(&str) -> Api) {
    let elsewhere = Mock::new(http("200 OK", good));
    thread::scope(|scope| {
        for (answer, words) in faults(good, &elsewhere) {
            scope.spawn(move || {
                let api = api(&Mock::new(answer).url);
                let reply = actix_web::rt::System::new().block_on(api.call(&token("ec")));
                assert!(
                    reply.status == 503 && reply.log.contains(words),
                    "{words}: {} {}",
                    reply.status,
                    reply.log
                );
            });
        }
    });
    assert_eq!(elsewhere.calls(), 0);
}

#[test]
fn a_bad_answer_for_keys_is_a_logged_503() {
    assert_unavailable(&set_of("ec"), |url| {
        Api::new(jwt(&Keys::fetch(url).unwrap()))
    });
}

#[test]
fn a_bad_answer_about_a_token_is_a_logged_503() {
    assert_unavailable(&claims(0), |url| {
        Api::new(
            Introspection::new(url, "id", "secret", user_of)
                .unwrap()
                .audience("api"),
        )
    });
}

#[actix_web::test]
async fn a_document_must_be_the_issuers_own_and_lead_to_safe_keys() {
    let keys = Mock::new(http("200 OK", set_of("ec")));
    let secret = Mock::new(http(
        "200 OK",
        json!({"keys": [{"kty": "oct", "k": "A".repeat(44)}]}),
    ));
    for (suffix, uri, words) in [
        ("/", &*keys.url, "not exactly"),
        ("", "file:///keys", "must be `https`"),
        ("", &secret.url, "it is a secret"),
    ] {
        let mock = Mock::new(String::new());
        mock.set(http(
            "200 OK",
            json!({"issuer": format!("{}{suffix}", mock.url), "jwks_uri": uri}),
        ));
        let error = Keys::discover(&mock.url)
            .unwrap()
            .ready()
            .await
            .unwrap_err()
            .to_string();
        assert!(error.contains(words), "{error}");
    }
    assert_eq!(keys.calls(), 0);
}

/// Nothing is sent: these are refused, or not yet used.
#[test]
fn only_https_and_loopback_are_taken() {
    for url in [
        "http://id.example.com",
        "http://localhost.example.com",
        "http://127.0.0.1@id.example.com",
        "https://a:b@id.example.com",
        "id.example.com",
    ] {
        assert!(
            Keys::discover(url).is_err() && Keys::fetch(url).is_err(),
            "{url}"
        );
        assert!(
            Introspection::new(url, "id", "secret", user_of).is_err(),
            "{url}"
        );
    }
    for url in ["http://localhost:8080", "http://[::1]:8080"] {
        Keys::discover(url).unwrap();
    }
}

#[actix_web::test]
async fn another_issuers_token_causes_no_fetch() {
    let mock = Mock::new(http("500 Internal Server Error", ""));
    let api = Api::new(jwt(&Keys::discover(&mock.url).unwrap()));
    let mut foreign = claims(0);
    foreign["iss"] = "https://other.example.com".into();
    assert_eq!(
        [
            api.status(&signed("ec", "ec", &foreign)).await,
            api.status(&token("ec")).await
        ],
        [401; 2]
    );
    assert_eq!(mock.calls(), 0);
}

#[actix_web::test]
async fn unknown_keys_share_one_fetch_and_cause_no_more_for_a_while() {
    let mock = Mock::new(http("200 OK", set_of("ec")));
    let keys = Keys::fetch(&mock.url).unwrap();
    keys.ready().await.unwrap();
    let jwt = nestguard::jwt::Jwt::new(keys, user_of).audience("api");
    let request = nestguard_tests::request("GET /").to_http_request();
    let junk: Vec<_> = (0..20)
        .map(|kid| signed("ec", &kid.to_string(), &claims(0)))
        .collect();
    for _ in 0..2 {
        let answers = join_all(junk.iter().map(|it| jwt.verify(it, &request))).await;
        assert!(
            answers
                .iter()
                .all(|it| it.as_ref().is_err_and(|it| it.status() == 401))
        );
    }
    assert_eq!(mock.calls(), 2);
}

#[actix_web::test]
async fn keys_are_refreshed_with_no_request_and_a_bad_refresh_keeps_the_old_ones() {
    let brief = "200 OK\r\ncache-control: max-age=1";
    let mock = Mock::new(http(brief, set_of("ec")));
    let api = Api::new(jwt(&Keys::fetch(&mock.url).unwrap()));
    assert_eq!(
        api.status(&signed("ec", "ec", &claims(now() + 3))).await,
        200
    );
    assert_eq!(
        api.status(&signed("ec", "ec", &claims(now() + 60))).await,
        401
    );

    mock.set(http(
        brief,
        json!({"keys": [{"kty": "RSA", "kid": "ec", "n": "", "e": ""}]}),
    ));
    mock.fetched_again().await;
    assert_eq!(
        [
            api.status(&token("ec")).await,
            api.status(&token("next_ec")).await
        ],
        [200, 503]
    );

    mock.set(http(brief, set_of("next_ec")));
    mock.fetched_again().await;
    assert_eq!(
        [
            api.status(&token("ec")).await,
            api.status(&token("next_ec")).await
        ],
        [401, 200]
    );
}

#[actix_web::test]
async fn an_active_answer_is_kept_and_still_has_to_meet_the_rules() {
    let mock = Mock::new(http("200 OK", claims(0)));
    let opaque = || Introspection::new(&mock.url, "id", "secret", user_of).unwrap();
    let api = Api::new(opaque().audience("api").cache_for(Duration::from_secs(600)));
    assert_eq!(
        [
            api.status("first").await,
            api.status("first").await,
            api.status("second").await
        ],
        [200; 3]
    );
    assert_eq!(mock.calls(), 2);

    for unmet in [
        opaque(),
        opaque().audience("api").issuer("accounts"),
        opaque().audience("api").claim("token_type", "Bearer"),
    ] {
        assert_eq!(Api::new(unmet).status("first").await, 401);
    }
    for (name, value) in [("exp", json!(now() - 1)), ("active", json!(false))] {
        let mut answer = claims(0);
        answer[name] = value;
        mock.set(http("200 OK", answer));
        assert_eq!(api.status(&format!("with-{name}")).await, 401);
    }
}

#[actix_web::test]
async fn a_published_private_key_is_left_out_and_those_who_wait_share_the_failure() {
    let mut set = set_of("ec");
    set["keys"][0]["d"] = "AQAB".into();
    let provider = Mock::new(http("200 OK", set));
    let keys = Keys::fetch(&provider.url).unwrap();
    for result in join_all((0..20).map(|_| keys.ready())).await {
        assert!(result.unwrap_err().to_string().contains("private key"));
    }
    assert!(provider.calls() < 5, "{}", provider.calls());
}

#[actix_web::test]
async fn an_answer_is_kept_only_for_its_time() {
    let mock = Mock::new(http("200 OK", claims(0)));
    let opaque = Introspection::new(&mock.url, "id", "secret", user_of).unwrap();
    let api = Api::new(opaque.audience("api").cache_for(Duration::from_millis(20)));
    assert_eq!(api.status("revoked").await, 200);
    mock.set(http("200 OK", json!({"active": false})));
    tokio::time::sleep(Duration::from_millis(20)).await;
    assert_eq!(api.status("revoked").await, 401);
}

#[actix_web::test]
async fn of_a_providers_errors_only_an_unsupported_type_is_the_tokens_fault() {
    for (head, error, status) in [
        ("400 Bad Request", "unsupported_token_type", 401),
        ("400 Bad Request", "invalid_request", 503),
        ("500 Internal Server Error", "unsupported_token_type", 503),
    ] {
        let mock = Mock::new(http(head, json!({"error": error})));
        let opaque = Introspection::new(&mock.url, "id", "secret", user_of).unwrap();
        assert_eq!(opaque.challenge(), Some("Bearer"));
        assert_eq!(
            Api::new(opaque).status("opaque").await,
            status,
            "{head} {error}"
        );
    }
}

#[actix_web::test]
async fn a_bad_signature_under_a_known_key_causes_no_fetch() {
    let mock = Mock::new(http("200 OK", set_of("ec")));
    let api = Api::new(jwt(&Keys::fetch(&mock.url).unwrap()));
    assert_eq!(api.status(&token("ec")).await, 200);
    assert_eq!(api.status(&signed("next_ec", "ec", &claims(0))).await, 401);
    assert_eq!(mock.calls(), 1);
}

#[actix_web::test]
async fn one_fetch_brings_a_new_key_and_ends_the_old_however_long_they_may_be_kept() {
    let lasting = "200 OK\r\ncache-control: max-age=86400";
    let mock = Mock::new(http(lasting, set_of("ec")));
    let api = Api::new(jwt(&Keys::fetch(&mock.url).unwrap()));
    assert_eq!(api.status(&token("ec")).await, 200);
    mock.set(http(lasting, set_of("next_ec")));
    assert_eq!(api.status(&token("next_ec")).await, 200);
    assert_eq!(api.status(&token("ec")).await, 401);
}
