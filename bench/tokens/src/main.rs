//! A request with an RS256 token: nestguard, and a hand-written check on aws-lc.

mod issuer;

use std::time::{SystemTime, UNIX_EPOCH};

use actix_web::http::header::{AUTHORIZATION, HeaderValue};
use actix_web::{App, HttpRequest, HttpResponse, rt, test, web};
use aws_lc_rs::signature::{KeyPair, ParsedPublicKey, RSA_PKCS1_2048_8192_SHA256};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
use bench_harness::Repeated;
use bench_harness::articles::at_once;
use nestguard::jwt::{Algorithm, Jwt, Keys};
use nestguard::prelude::*;
use serde::Deserialize;

use issuer::{ISSUER, Issuer, SECRET, cheap_token};

const TOKENS: u64 = 128;

#[derive(Deserialize, Principal)]
struct User {
    #[principal(roles)]
    roles: Vec<String>,
}

#[nestguard::routes::get("/cats")]
#[roles("admin")]
async fn guarded() -> &'static str {
    "ok"
}

#[derive(Deserialize)]
struct Claims {
    iss: String,
    aud: String,
    exp: u64,
    roles: Vec<String>,
}

/// With a key that was parsed once.
fn verified(request: &HttpRequest, key: &ParsedPublicKey) -> Option<Claims> {
    let token = request
        .headers()
        .get(AUTHORIZATION)?
        .to_str()
        .ok()?
        .strip_prefix("Bearer ")?;
    let (message, signature) = token.rsplit_once('.')?;
    key.verify_sig(message.as_bytes(), &BASE64.decode(signature).ok()?)
        .ok()?;
    let claims: Claims =
        serde_json::from_slice(&BASE64.decode(message.split_once('.')?.1).ok()?).ok()?;
    let now = SystemTime::now().duration_since(UNIX_EPOCH).ok()?.as_secs();
    (claims.iss == ISSUER && claims.aud == "api" && now < claims.exp).then_some(claims)
}

#[actix_web::get("/cats")]
async fn by_hand(request: HttpRequest, key: web::Data<ParsedPublicKey>) -> HttpResponse {
    match verified(&request, &key) {
        Some(claims) if claims.roles.iter().any(|it| it == "admin") => {
            HttpResponse::Ok().body("ok")
        }
        Some(_) => HttpResponse::Forbidden().finish(),
        None => HttpResponse::Unauthorized().finish(),
    }
}

fn guards(keys: Keys) -> Guards {
    let jwt = Jwt::new(keys, async |user: User, _: &HttpRequest| Ok(Some(user)));
    let guards = Guards::builder().authenticate(jwt.issuer(ISSUER).audience("api"));
    guards.deny_guests().build().expect("a sound set-up")
}

/// A function from an `Authorization` header to the status.
macro_rules! client {
    ($app:expr) => {{
        let service = rt::System::new().block_on(test::init_service($app));
        move |header: HeaderValue| {
            let request =
                test::TestRequest::with_uri("/cats").insert_header((AUTHORIZATION, header));
            at_once(test::call_service(&service, request.to_request()))
                .status()
                .as_u16()
        }
    }};
}

fn header(text: String) -> HeaderValue {
    text.try_into().expect("it is ASCII")
}

/// `before_each_round` runs before each pass over the tokens.
fn measure(
    issuer: &Issuer,
    status: impl Fn(HeaderValue) -> u16,
    mut before_each_round: impl FnMut(),
) {
    let refused = [issuer.token(0, "member"), Issuer::new().token(0, "admin")];
    assert_eq!(refused.map(header).map(&status), [403, 401]);
    let tokens = Vec::from_iter((0..TOKENS).map(|it| header(issuer.token(it, "admin"))));
    let mut next = tokens.iter().enumerate().cycle();
    bench_harness::measure(Repeated(|| {
        let (place, token) = next.next().expect("a cycle has no end");
        if place == 0 {
            before_each_round();
        }
        status(token.clone()) == 200
    }));
}

fn main() {
    let (contender, work) = bench_harness::chosen();
    if work == "distinct" {
        let keys = Keys::secret(Algorithm::HS256, SECRET).expect("it is long enough");
        let (status, mut numbers) = (client!(App::new().wrap(guards(keys)).service(guarded)), 0..);
        let mut another = || {
            numbers
                .next()
                .is_some_and(|it| status(header(cheap_token(it))) == 200)
        };
        // Until the memory is full.
        assert!((0..50_000).all(|_| another()));
        return bench_harness::measure(Repeated(another));
    }
    let issuer = Issuer::new();
    if contender == "aws-lc" {
        let key = ParsedPublicKey::new(&RSA_PKCS1_2048_8192_SHA256, issuer.0.public_key())
            .expect("it parses");
        return measure(
            &issuer,
            client!(App::new().app_data(web::Data::new(key)).service(by_hand)),
            || (),
        );
    }
    let (keys, twins) = (issuer.keys(), [issuer.keys(), issuer.keys()]);
    let status = client!(App::new().wrap(guards(keys.clone())).service(guarded));
    // To a key that was loaded apart, every token is new.
    let mut twins = twins.iter().cycle();
    measure(&issuer, status, || {
        if work == "first" {
            twins.next().inspect(|it| keys.replace(it));
        }
    });
}
