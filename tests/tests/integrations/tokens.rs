use std::time::Duration;

use actix_web::http::header::{AUTHORIZATION, HeaderValue};
use actix_web::{App, HttpRequest, get, test};
use jsonwebtoken::{EncodingKey, Header, get_current_timestamp as now};
use nestguard::jwt::{Algorithm, Jwt, Keys};
use nestguard::prelude::*;
use nestguard_tests::{Reply, UNAUTHORIZED, ran, request, send};
use serde_json::{Value, json};

pub const SECRET: &str = "thirty-two bytes, or a few more than that";

#[derive(serde::Deserialize)]
pub struct Claims {
    sub: String,
}

#[derive(Principal)]
pub struct User {
    name: String,
}

pub async fn user_of(claims: Claims, _: &HttpRequest) -> Result<Option<User>, Rejection> {
    tokio::task::yield_now().await;
    match claims.sub.as_str() {
        "deleted" => Ok(None),
        "unreachable" => Err(std::io::Error::other("the database is down").into()),
        _ => Ok(Some(User { name: claims.sub })),
    }
}

#[get("/me")]
#[guarded]
async fn me(user: CurrentUser<User>) -> String {
    ran("handler");
    user.name.clone()
}

#[get("/open")]
#[public]
async fn open(user: Option<CurrentUser<User>>) -> String {
    ran("handler");
    user.map_or("guest".into(), |user| user.name.clone())
}

pub async fn call(jwt: impl Authenticate, line: &str, headers: &[&[u8]]) -> Reply {
    let guards = Guards::builder().discover_in(module_path!());
    let guards = guards.authenticate(jwt).global(AuthGuard).build().unwrap();
    let app = test::init_service(App::new().wrap(guards).service(me).service(open)).await;
    let request = headers.iter().fold(request(line), |request, value| {
        request.append_header((AUTHORIZATION, HeaderValue::from_bytes(value).unwrap()))
    });
    send(&app, request).await
}

/// With both of its back ends compiled in, jsonwebtoken signs only once loading keys has chosen one.
pub fn ready_to_sign() {
    keys();
}

pub fn keys() -> Keys {
    Keys::secret(Algorithm::HS256, SECRET).unwrap()
}

fn strict() -> impl Authenticate {
    Jwt::new(keys(), user_of).issuer("accounts").audience("api")
}

/// Good claims with changes; null removes one.
fn claims(changes: Value) -> Value {
    let mut claims = json!({"sub": "ada", "exp": now() + 600, "iss": "accounts", "aud": "api"});
    let all = claims.as_object_mut().unwrap();
    all.extend(changes.as_object().unwrap().clone());
    all.retain(|_, value| !value.is_null());
    claims
}

pub fn signed(header: &Header, secret: &str, changes: Value) -> String {
    ready_to_sign();
    let key = EncodingKey::from_secret(secret.as_bytes()).unwrap();
    format!(
        "Bearer {}",
        jsonwebtoken::encode(header, &claims(changes), &key).unwrap()
    )
}

pub fn bearer(changes: Value) -> String {
    signed(&Header::default(), SECRET, changes)
}

#[actix_web::test]
async fn a_good_token_signs_in_with_the_scheme_in_any_letter_case() {
    for scheme in ["Bearer", "bearer", "BEARER", "bEaReR  "] {
        let header = bearer(json!({})).replace("Bearer", scheme);
        let reply = call(strict(), "GET /me", &[header.as_bytes()]).await;
        reply.assert_allowed();
        assert_eq!(reply.body, "ada");
    }
}

#[actix_web::test]
async fn a_token_with_hundreds_of_groups_is_not_too_long() {
    let token = bearer(json!({"groups": vec!["a-group-with-a-long-name"; 300]}));
    assert!(
        call(strict(), "GET /me", &[token.as_bytes()])
            .await
            .handler_ran()
    );
}

fn bad_tokens() -> Vec<(&'static str, Vec<u8>)> {
    let good = bearer(json!({}));
    let parts: Vec<_> = good.split('.').collect();
    // {"alg":"none","typ":"JWT"}
    let unsigned = format!("Bearer eyJhbGciOiJub25lIiwidHlwIjoiSldUIn0.{}.", parts[1]);
    let other_claims = bearer(json!({"sub": "root"}));
    let altered = [parts[0], other_claims.split('.').nth(1).unwrap(), parts[2]].join(".");
    let critical = Header {
        crit: Some(vec!["b64".into()]),
        ..Header::default()
    };
    let hs384 = Header::new(jsonwebtoken::Algorithm::HS384);
    let texts = [
        ("expired", bearer(json!({"exp": now() - 5}))),
        ("never expiring", bearer(json!({"exp": null}))),
        ("expiry as text", bearer(json!({"exp": "tomorrow"}))),
        ("not yet valid", bearer(json!({"nbf": now() + 300}))),
        ("another issuer", bearer(json!({"iss": "elsewhere"}))),
        ("no issuer", bearer(json!({"iss": null}))),
        ("another audience", bearer(json!({"aud": "billing"}))),
        ("an empty audience", bearer(json!({"aud": []}))),
        ("no audience", bearer(json!({"aud": null}))),
        ("other claims", bearer(json!({"sub": 7}))),
        ("a deleted user", bearer(json!({"sub": "deleted"}))),
        ("oversized", bearer(json!({"padding": "x".repeat(20_000)}))),
        (
            "another key",
            signed(&Header::default(), &SECRET.repeat(2), json!({})),
        ),
        ("another algorithm", signed(&hs384, SECRET, json!({}))),
        ("a critical extension", signed(&critical, SECRET, json!({}))),
        ("unsigned", unsigned),
        ("no signature", format!("{}.{}.", parts[0], parts[1])),
        ("altered", altered),
        ("truncated", good[..good.len() - 4].to_owned()),
        ("two parts", parts[..2].join(".")),
        ("empty", "Bearer".to_owned()),
    ];
    let mut all: Vec<_> = texts.map(|(name, text)| (name, text.into_bytes())).into();
    all.push(("not UTF-8", [good.as_bytes(), b"\xff\xfe"].concat()));
    all
}

#[actix_web::test]
async fn every_bad_token_gets_401_and_is_not_logged() {
    for (name, header) in bad_tokens() {
        let reply = call(strict(), "GET /me", &[&header]).await;
        assert_eq!(reply.status, 401, "{name}");
        reply.assert_refused(UNAUTHORIZED);
        assert_eq!(
            reply.header("www-authenticate"),
            Some(r#"Bearer error="invalid_token""#),
            "{name}"
        );
        assert!(reply.log.contains("refused a bearer token"), "{name}");
        assert!(!reply.log.contains("eyJ"), "{name}: {}", reply.log);
    }
}

#[actix_web::test]
async fn a_bad_token_is_a_guest_on_a_public_route() {
    for (name, header) in bad_tokens() {
        assert_eq!(
            call(strict(), "GET /open", &[&header]).await.body,
            "guest",
            "{name}"
        );
    }
}

#[actix_web::test]
async fn conflicting_authorization_headers_get_401() {
    let (ada, grace) = (bearer(json!({})), bearer(json!({"sub": "grace"})));
    for other in [grace.as_str(), "Basic YTpi"] {
        for headers in [[ada.as_str(), other], [other, ada.as_str()]] {
            let reply = call(strict(), "GET /me", &headers.map(str::as_bytes)).await;
            reply.assert_refused(UNAUTHORIZED);
        }
    }
    let repeated = call(strict(), "GET /me", &[ada.as_bytes(), ada.as_bytes()]).await;
    repeated.assert_allowed();
}

#[actix_web::test]
async fn no_bearer_token_is_a_guest() {
    let glued = bearer(json!({})).replace(' ', "");
    for headers in [&[][..], &[&b"Basic YTpi"[..]], &[glued.as_bytes()]] {
        let reply = call(strict(), "GET /me", headers).await;
        reply.assert_refused(UNAUTHORIZED);
        assert_eq!(reply.header("www-authenticate"), Some("Bearer"));
    }
}

#[actix_web::test]
async fn a_failing_user_look_up_is_500_even_on_a_public_route() {
    let header = bearer(json!({"sub": "unreachable"}));
    for line in ["GET /me", "GET /open"] {
        let reply = call(strict(), line, &[header.as_bytes()]).await;
        reply.assert_failed("the database is down");
    }
}

#[actix_web::test]
async fn a_token_for_some_audience_is_refused_where_none_is_configured() {
    let lax = || Jwt::new(keys(), user_of);
    let reply = call(lax(), "GET /me", &[bearer(json!({})).as_bytes()]).await;
    reply.assert_refused(UNAUTHORIZED);
    let reply = call(lax(), "GET /me", &[bearer(json!({"aud": null})).as_bytes()]).await;
    reply.assert_allowed();
}

#[actix_web::test]
async fn several_audiences_are_accepted() {
    for aud in [json!("api"), json!("admin"), json!(["billing", "admin"])] {
        let jwt = Jwt::new(keys(), user_of).audience("api").audience("admin");
        let reply = call(jwt, "GET /me", &[bearer(json!({"aud": aud})).as_bytes()]).await;
        reply.assert_allowed();
    }
}

#[actix_web::test]
async fn leeway_forgives_that_much_and_no_more() {
    let day = 24 * 60 * 60;
    for (leeway, late, status) in [(600, 60, 200), (600, 1200, 401), (u64::MAX, 2 * day, 401)] {
        let jwt = Jwt::new(keys(), user_of)
            .audience("api")
            .leeway(Duration::from_secs(leeway));
        let reply = call(
            jwt,
            "GET /me",
            &[bearer(json!({"exp": now() - late})).as_bytes()],
        )
        .await;
        assert_eq!((reply.status, reply.handler_ran()), (status, status == 200));
    }
}

#[actix_web::test]
async fn a_token_from_elsewhere_gets_the_same_checks() {
    let jwt = Jwt::new(keys(), user_of).issuer("accounts").audience("api");
    let request = request("GET /").to_http_request();
    let verify = async |header: &str| jwt.verify(&header.replace("Bearer ", ""), &request).await;

    assert_eq!(verify(&bearer(json!({}))).await.unwrap().name, "ada");
    for (name, header) in bad_tokens() {
        let rejection = verify(&String::from_utf8_lossy(&header)).await.err();
        assert_eq!(
            rejection.map(|it| it.status().as_u16()),
            Some(401),
            "{name}"
        );
    }
}

#[actix_web::test]
async fn fractions_of_a_second_count() {
    let precisely = || std::time::UNIX_EPOCH.elapsed().unwrap().as_secs_f64();
    let request = request("GET /").to_http_request();
    // Whole seconds would round each of these the wrong way at some point of a second.
    for _ in 0..11 {
        for (claim, offset, leeway, accepted) in [
            ("nbf", 0.0, 0, true),
            ("nbf", 0.9, 950, true),
            ("exp", -0.001, 0, false),
        ] {
            let jwt = Jwt::new(keys(), user_of)
                .audience("api")
                .leeway(Duration::from_millis(leeway));
            let token = bearer(json!({claim: precisely() + offset})).replace("Bearer ", "");
            assert_eq!(
                jwt.verify(&token, &request).await.is_ok(),
                accepted,
                "{claim} {offset}"
            );
        }
        tokio::time::sleep(Duration::from_millis(90)).await;
    }
}

#[actix_web::test]
async fn a_required_type_or_claim_keeps_other_tokens_out() {
    for (typ, changes, status) in [
        (
            Some("at+jwt"),
            json!({"use": "access", "groups": ["staff", "x"]}),
            200,
        ),
        (
            Some("application/AT+JWT"),
            json!({"use": "machine", "groups": "staff"}),
            200,
        ),
        (
            Some("JWT"),
            json!({"use": "access", "groups": "staff"}),
            401,
        ),
        (None, json!({"use": "access", "groups": "staff"}), 401),
        (Some("at+jwt"), json!({"use": "id", "groups": "staff"}), 401),
        (Some("at+jwt"), json!({"use": "access"}), 401),
    ] {
        let jwt = Jwt::new(keys(), user_of)
            .audience("api")
            .token_type("at+jwt");
        let jwt = jwt
            .claim("use", "access")
            .claim("use", "machine")
            .claim("groups", "staff");
        let header = Header {
            typ: typ.map(str::to_owned),
            ..Header::default()
        };
        let reply = call(
            jwt,
            "GET /me",
            &[signed(&header, SECRET, changes.clone()).as_bytes()],
        )
        .await;
        assert_eq!(
            (reply.status, reply.handler_ran()),
            (status, status == 200),
            "{typ:?} {changes}"
        );
    }
}

#[actix_web::test]
async fn a_token_can_come_under_another_scheme_or_in_a_cookie() {
    let jwt = Jwt::new(keys(), user_of)
        .audience("api")
        .scheme("Token")
        .cookie("jwt");
    let guards = Guards::builder()
        .discover_in(module_path!())
        .authenticate(jwt);
    let app = test::init_service(
        App::new()
            .wrap(guards.deny_guests().build().unwrap())
            .service(me),
    )
    .await;
    let good = bearer(json!({})).replace("Bearer ", "");
    let (guest, bad) = (Some("Token"), Some(r#"Token error="invalid_token""#));
    for (headers, challenge) in [
        (vec![("authorization", format!("Token {good}"))], None),
        (vec![("cookie", format!("théme=dark; jwt={good}"))], None),
        (
            vec![
                ("cookie", "a=b".into()),
                ("cookie", format!("jwt=\"{good}\"")),
            ],
            None,
        ),
        (vec![("authorization", format!("Bearer {good}"))], guest),
        (vec![("cookie", format!("xjwt={good}; jwt="))], guest),
        (vec![("cookie", format!("jwt={good}; jwt=other"))], bad),
        (
            vec![
                ("cookie", format!("jwt={good}")),
                ("authorization", "Token bad".into()),
            ],
            bad,
        ),
    ] {
        let request = headers
            .iter()
            .fold(request("GET /me"), |it, (name, value)| {
                it.append_header((*name, value.as_bytes()))
            });
        let reply = send(&app, request).await;
        assert_eq!(
            (reply.header("www-authenticate"), reply.handler_ran()),
            (challenge, challenge.is_none()),
            "{headers:?}"
        );
    }
}

#[actix_web::test]
async fn a_claim_that_nobody_reads_locks_nobody_out_and_one_given_twice_is_refused() {
    use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};

    ready_to_sign();
    for (more, status) in [
        // A name that a provider cut inside an emoji.
        (r#""name": "Ada \ud83d""#, 200),
        (r#""exp": 99999999999"#, 401),
        (r#""aud": []"#, 401),
    ] {
        let payload = format!(r#"{{"sub": "ada", "exp": {}, {more}}}"#, now() + 600);
        let message = [r#"{"alg":"HS256"}"#, &payload]
            .map(|it| BASE64.encode(it))
            .join(".");
        let key = EncodingKey::from_secret(SECRET.as_bytes()).unwrap();
        let signature = jsonwebtoken::crypto::sign(message.as_bytes(), &key, Header::default().alg);
        let header = format!("Bearer {message}.{}", signature.unwrap());
        let reply = call(Jwt::new(keys(), user_of), "GET /me", &[header.as_bytes()]).await;
        assert_eq!(
            (reply.status, reply.handler_ran()),
            (status, status == 200),
            "{more}"
        );
    }
}

#[actix_web::test]
async fn a_remembered_token_still_meets_every_other_check() {
    let (keys, request) = (keys(), test::TestRequest::default().to_http_request());
    let jwt = Jwt::new(keys.clone(), user_of).audience("api");
    let passes = async |token: &str| jwt.verify(token, &request).await.is_ok();
    let token = |changes| bearer(changes).replace("Bearer ", "");
    let good = token(json!({}));
    assert!(passes(&good).await && passes(&good).await);

    for at in 0..good.len() {
        let mut changed = good.clone();
        changed.replace_range(at..=at, if &good[at..=at] == "A" { "B" } else { "A" });
        assert!(
            !passes(&changed).await && !passes(&changed).await,
            "byte {at}"
        );
    }
    let elsewhere = Jwt::new(keys.clone(), user_of).audience("other");
    assert!(elsewhere.verify(&good, &request).await.is_err());
    let deleted = token(json!({"sub": "deleted"}));
    assert!(!passes(&deleted).await && !passes(&deleted).await);

    let expired = token(json!({"exp": now() - 60}));
    let lenient = Jwt::new(keys.clone(), user_of)
        .audience("api")
        .leeway(Duration::from_secs(600));
    assert!(lenient.verify(&expired, &request).await.is_ok() && !passes(&expired).await);

    keys.replace(&Keys::secret(Algorithm::HS256, SECRET.to_uppercase()).unwrap());
    assert!(!passes(&good).await);
}
