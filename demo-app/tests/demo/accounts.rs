use jsonwebtoken::{EncodingKey, Header, get_current_timestamp};
use serde_json::json;

use crate::client::{ACCOUNTS, Client, FORBIDDEN, Site, UNAUTHORIZED};

#[actix_web::test]
async fn a_guest_gets_health_and_a_challenge() {
    let site = Site::new().await;
    assert_eq!(site.guest().get("/health").await.answer(), (200, "ok"));
    let reply = site.guest().get("/api/me").await;
    assert_eq!(reply.answer(), (401, UNAUTHORIZED));
    assert_eq!(reply.header("www-authenticate"), "Bearer");
}

#[actix_web::test]
async fn every_account_signs_in_and_only_admin_sees_the_stats() {
    let site = Site::new().await;
    for username in ACCOUNTS {
        let client = site.sign_in(username).await;
        assert_eq!(client.get("/api/me").await.json()["username"], username);
        let reply = client.get("/api/admin/stats").await;
        if username == "admin" {
            assert_eq!(reply.json()["users"], 9);
        } else {
            assert_eq!(reply.answer(), (403, FORBIDDEN), "{username}");
        }
    }
}

#[actix_web::test]
async fn the_audit_hook_counts_refusals() {
    let site = Site::new().await;
    site.guest().get("/api/me").await;
    site.sign_in("reader").await.get("/api/admin/stats").await;
    let stats = site.sign_in("admin").await.get("/api/admin/stats").await;
    assert_eq!(stats.json()["decisionsRefused"], 2);
}

#[actix_web::test]
async fn a_wrong_password_and_an_unknown_user_look_alike() {
    let site = Site::new().await;
    for (username, password) in [
        ("admin", "wrong"),
        ("admin", ""),
        ("nobody", "demo-password"),
    ] {
        let credentials = json!({ "username": username, "password": password });
        let reply = site.guest().post("/api/login", credentials).await;
        assert_eq!(reply.answer(), (401, UNAUTHORIZED));
    }
}

#[actix_web::test]
async fn only_a_fresh_token_under_our_key_counts() {
    let site = Site::new().await;
    let now = get_current_timestamp();
    for (key, exp, status) in [(7, now + 60, 200), (7, now - 5, 401), (8, now + 60, 401)] {
        let key = EncodingKey::from_secret(&[key; 32]).unwrap();
        let claims = json!({ "sub": "1", "exp": exp });
        let token = jsonwebtoken::encode(&Header::default(), &claims, &key).unwrap();

        let cookie = ("cookie", format!("demo_session={token}"));
        let request = actix_web::test::TestRequest::get().uri("/api/me");
        assert_eq!(
            site.send(request.insert_header(cookie)).await.status,
            status
        );
        let client = Client {
            site: &site,
            token: Some(token),
        };
        assert_eq!(client.get("/api/me").await.status, status);
    }
}

#[actix_web::test]
async fn a_revoked_role_stops_working_at_once() {
    let site = Site::new().await;
    let admin = site.sign_in("admin").await;
    assert_eq!(admin.get("/api/admin/stats").await.status, 200);
    site.run("DELETE FROM user_roles WHERE role = 'admin'")
        .await;
    assert_eq!(
        admin.get("/api/admin/stats").await.answer(),
        (403, FORBIDDEN)
    );
}

#[actix_web::test]
async fn a_deleted_account_is_signed_out() {
    let site = Site::new().await;
    let customer = site.sign_in("customer").await;
    site.run("DELETE FROM users WHERE username = 'customer'")
        .await;
    assert_eq!(customer.get("/api/me").await.answer(), (401, UNAUTHORIZED));
}

#[actix_web::test]
async fn a_failed_look_up_is_a_500_and_never_a_guest() {
    let site = Site::new().await;
    let admin = site.sign_in("admin").await;
    site.run("DROP TABLE user_roles").await;
    for path in ["/api/admin/stats", "/api/articles/1/comments/1"] {
        let failure = r#"{"statusCode":500,"message":"Internal server error"}"#;
        assert_eq!(admin.get(path).await.answer(), (500, failure));
    }
}
