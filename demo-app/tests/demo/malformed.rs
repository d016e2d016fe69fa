use actix_web::test::TestRequest;
use serde_json::json;

use crate::client::{FORBIDDEN, Reply, Site};

fn post(content_type: &str, body: impl Into<Vec<u8>>) -> TestRequest {
    let request = TestRequest::post().uri("/api/articles");
    request
        .insert_header(("content-type", content_type))
        .set_payload(body.into())
}

#[track_caller]
fn assert_says(reply: &Reply, status: u16, words: &str) {
    let body = reply.json();
    assert_eq!(
        (reply.status, &body["statusCode"]),
        (status, &json!(status)),
        "{body}"
    );
    assert!(body["message"].as_str().unwrap().contains(words), "{body}");
}

#[actix_web::test]
async fn a_bad_body_gets_a_clear_4xx() {
    let site = Site::new().await;
    let editor = site.sign_in("editor").await;
    let before = site.contents().await;
    let titled = |title: &str| {
        json!({ "title": title, "body": "B" })
            .to_string()
            .into_bytes()
    };
    let cases = [
        (b"{".to_vec(), 400, "EOF"),
        (b"{\"title\":\"\xff\"}".to_vec(), 400, "unicode"),
        (br#"{"title":"T"}"#.to_vec(), 400, "missing field `body`"),
        (
            br#"{"title":"T","body":"B","authorId":1}"#.to_vec(),
            400,
            "unknown field `authorId`",
        ),
        (titled(" "), 400, "blank"),
        (titled("a\0"), 400, "NUL"),
        (titled(&"é".repeat(201)), 400, "at most 200 characters"),
        (titled(&"a".repeat(300_000)), 413, "limit"),
    ];
    for (body, status, words) in cases {
        assert_says(
            &editor.send(post("application/json", body)).await,
            status,
            words,
        );
    }
    assert_says(
        &editor.send(post("text/plain", titled("T"))).await,
        415,
        "application/json",
    );
    assert_eq!(site.contents().await, before);
    assert_eq!(
        editor
            .send(post("application/json", titled(&"é".repeat(200))))
            .await
            .status,
        201
    );
}

#[actix_web::test]
async fn a_bad_address_or_form_gets_the_same_shape() {
    let site = Site::new().await;
    let editor = site.sign_in("editor").await;
    assert_says(
        &editor.get("/api/articles?can=fly").await,
        400,
        "unknown variant `fly`",
    );
    assert_says(
        &editor.get("/api/articles/99999999999999999999").await,
        404,
        "Not Found",
    );
    assert_says(&editor.get("/api/nothing").await, 404, "Not Found");
    assert_says(&editor.delete("/health").await, 404, "Not Found");
    assert_says(&site.guest().get("/api/nothing").await, 401, "Unauthorized");
    let form = TestRequest::post()
        .uri("/login")
        .set_form([("username", "admin")]);
    assert_says(&site.send(form).await, 400, "missing field `password`");
}

#[actix_web::test]
async fn a_refusal_comes_before_the_body_is_parsed() {
    let site = Site::new().await;
    let reply = site
        .sign_in("reader")
        .await
        .send(post("application/json", "{"))
        .await;
    assert_eq!(reply.answer(), (403, FORBIDDEN));
}
