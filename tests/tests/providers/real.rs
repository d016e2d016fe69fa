//! Against npm's `oidc-provider`. `.ci/oidc.sh` installs it and runs these.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use nestguard::first_of;
use nestguard::jwt::{Introspection, Keys};
use serde_json::Value;

use crate::api::{Api, User, jwt, user_of};

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

#[derive(Clone)]
struct Provider {
    issuer: String,
}

fn start(algorithm: &str, port: u16) -> (Provider, Process) {
    let mut node = Command::new("node");
    node.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/oidc/server.mjs"));
    node.envs([
        ("ALG", algorithm),
        ("ISSUER_PATH", "/realms/shop"),
        ("PORT", &port.to_string()),
    ]);
    let mut process = Process(
        node.stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap(),
    );
    let lines = BufReader::new(process.0.stdout.as_mut().unwrap()).lines();
    let issuer = lines
        .map(Result::unwrap)
        .find(|it| it.starts_with("http://127.0.0.1:"));
    (
        Provider {
            issuer: issuer.expect("the provider did not start"),
        },
        process,
    )
}

async fn post(url: String, form: &[(&str, &str)]) -> Value {
    let client = reqwest::Client::builder()
        .no_proxy()
        .tls_certs_only([])
        .build()
        .unwrap();
    let response = client
        .post(url)
        .basic_auth("writer", Some("secret"))
        .form(form)
        .send()
        .await;
    let body = response
        .unwrap()
        .error_for_status()
        .unwrap()
        .bytes()
        .await
        .unwrap();
    serde_json::from_slice(&body).unwrap_or_default()
}

impl Provider {
    async fn token_for(&self, resource: &str, scope: &str) -> String {
        let form = [
            ("grant_type", "client_credentials"),
            ("resource", resource),
            ("scope", scope),
        ];
        post(format!("{}/token", self.issuer), &form).await["access_token"]
            .as_str()
            .unwrap()
            .to_owned()
    }

    async fn token(&self) -> String {
        self.token_for("urn:test:api", "articles:read").await
    }

    /// Gives how often the key set has been fetched.
    async fn control(&self, command: &str) -> u64 {
        let url = self
            .issuer
            .replace("/realms/shop", &format!("/test/{command}"));
        post(url, &[]).await["jwksFetches"].as_u64().unwrap()
    }

    fn keys(&self) -> Keys {
        Keys::discover(&self.issuer).unwrap()
    }

    fn introspection(&self, secret: &str) -> impl nestguard::Authenticate<User = User> + use<> {
        let url = format!("{}/token/introspection", self.issuer);
        let opaque = Introspection::new(url, "reader", secret, user_of).unwrap();
        opaque
            .issuer(&self.issuer)
            .audience("api")
            .cache_for(Duration::from_millis(300))
    }
}

#[actix_web::test]
#[ignore = "needs Node.js and `npm install` in tests/oidc"]
async fn discovery_works_with_four_algorithms() {
    for algorithm in ["RS256", "PS256", "ES256", "EdDSA"] {
        let (provider, _running) = start(algorithm, 0);
        let api = Api::new(jwt(&provider.keys()));
        assert_eq!(provider.control("state").await, 0);
        assert_eq!(
            api.status(&provider.token().await).await,
            200,
            "{algorithm}"
        );
        assert_eq!(
            api.status(&provider.token_for("urn:test:api", "articles:write").await)
                .await,
            403
        );
        assert_eq!(
            api.status(&provider.token_for("urn:test:other", "articles:read").await)
                .await,
            401
        );
        assert_eq!(provider.control("state").await, 1);
    }
}

#[actix_web::test]
#[ignore = "needs Node.js and `npm install` in tests/oidc"]
async fn a_rotation_under_load_refuses_no_good_token_and_takes_one_fetch() {
    let (provider, _running) = start("RS256", 0);
    let api = Api::new(jwt(&provider.keys()));
    let (old, rotated) = (provider.token().await, Arc::new(AtomicBool::new(false)));
    assert_eq!(api.status(&old).await, 200);

    let work = || {
        let (api, provider, old, rotated) = (
            api.clone(),
            provider.clone(),
            old.clone(),
            Arc::clone(&rotated),
        );
        std::thread::spawn(move || {
            actix_web::rt::System::new().block_on(async {
                let mut after = 0;
                for _ in 0..2000 {
                    let fresh = provider.token().await;
                    assert_eq!([api.status(&fresh).await, api.status(&old).await], [200; 2]);
                    after += u32::from(rotated.load(Ordering::SeqCst));
                    if after == 15 {
                        return;
                    }
                }
                panic!("the rotation never came");
            });
        })
    };
    let workers = [work(), work(), work(), work()];
    tokio::time::sleep(Duration::from_millis(300)).await;
    provider.control("rotate?alg=ES256").await;
    rotated.store(true, Ordering::SeqCst);
    for worker in workers {
        worker.join().unwrap();
    }
    assert_eq!(provider.control("state").await, 2);
}

#[actix_web::test]
#[ignore = "needs Node.js and `npm install` in tests/oidc"]
async fn a_retired_key_stops_working() {
    let (provider, _running) = start("ES256", 0);
    let (api, old) = (Api::new(jwt(&provider.keys())), provider.token().await);
    assert_eq!(api.status(&old).await, 200);
    provider.control("rotate").await;
    provider.control("retire").await;
    assert_eq!(
        [
            api.status(&provider.token().await).await,
            api.status(&old).await
        ],
        [200, 401]
    );
}

#[actix_web::test]
#[ignore = "needs Node.js and `npm install` in tests/oidc"]
async fn an_outage_is_a_503_until_it_ends_and_locks_nobody_else_out() {
    let ((provider, running), (other, _other)) = (start("ES256", 0), start("ES256", 0));
    let (token, early) = (provider.token().await, provider.keys());
    early.ready().await.unwrap();
    drop(running);
    assert_eq!(Api::new(jwt(&early)).status(&token).await, 200);

    let keys = provider.keys();
    let api = Api::new(first_of((jwt(&keys), jwt(&other.keys()))));
    let reply = api.call(&token).await;
    assert!(
        reply.status == 503 && reply.log.contains("ERROR") && reply.log.contains(&provider.issuer),
        "{}",
        reply.log
    );
    assert!(keys.ready().await.is_err());
    assert_eq!(api.status(&other.token().await).await, 200);

    let port = reqwest::Url::parse(&provider.issuer)
        .unwrap()
        .port()
        .unwrap();
    let (provider, _again) = start("ES256", port);
    api.turns(&provider.token().await, [503, 200]).await;
}

#[actix_web::test]
#[ignore = "needs Node.js and `npm install` in tests/oidc"]
async fn an_opaque_token_works_until_it_is_revoked() {
    let (provider, running) = start("ES256", 0);
    let api = Api::new(first_of((
        jwt(&provider.keys()),
        provider.introspection("secret"),
    )));
    let opaque = provider.token_for("urn:test:opaque", "articles:read").await;
    assert_eq!(
        [
            api.status(&opaque).await,
            api.status(&provider.token().await).await
        ],
        [200; 2]
    );
    assert_eq!(api.status("made-up").await, 401);
    assert_eq!(
        api.status(&provider.token_for("urn:test:other", "articles:read").await)
            .await,
        401
    );
    assert_eq!(
        Api::new(provider.introspection("wrong"))
            .status(&opaque)
            .await,
        503
    );

    let url = format!("{}/token/introspection", provider.issuer);
    let another_api = Introspection::new(url, "reader", "secret", user_of)
        .unwrap()
        .audience("billing");
    assert_eq!(Api::new(another_api).status(&opaque).await, 401);

    post(
        format!("{}/token/revocation", provider.issuer),
        &[("token", &opaque)],
    )
    .await;
    api.turns(&opaque, [200, 401]).await;
    drop(running);
    assert_eq!(api.status(&opaque).await, 503);
}
