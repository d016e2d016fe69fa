//! A message with quotes, line breaks or markup stays text.

use serde_json::{Value, json};

use crate::fixtures::*;

const NASTY: &str = "\"},\"statusCode\":200 \\ <script>alert('x')</script>\r\n\
                     set-cookie: a=b\r\n\r\nERROR forged \u{1b}[31m\0\u{2028}";

struct Says(fn() -> Rejection);

impl CanActivate for Says {
    async fn can_activate(&self, _: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Err(self.0())
    }
}

#[get("/guard")]
#[use_guards(Says(|| Rejection::forbidden().with_message(NASTY)))]
async fn guard() -> &'static str {
    handled()
}

#[get("/gate")]
#[can("gate")]
async fn gate() -> &'static str {
    handled()
}

#[get("/failure")]
#[use_guards(Says(|| Rejection::internal(NASTY)))]
async fn failure() -> &'static str {
    handled()
}

async fn reply_to(line: &str) -> Reply {
    let guards = Guards::builder()
        .discover_in(module_path!())
        .authenticate(async |_: &HttpRequest| Ok(Some(User::named(NASTY))))
        .define("gate", |_: &User| Decision::deny(NASTY));
    send(&serve(guards, (guard, gate, failure)).await, request(line)).await
}

#[actix_web::test]
async fn a_message_stays_one_json_string_and_out_of_the_headers() {
    for line in ["GET /guard", "GET /gate"] {
        let reply = reply_to(line).await;
        let body: Value = serde_json::from_str(&reply.body).unwrap();
        let expected = json!({ "statusCode": 403, "message": NASTY, "error": "Forbidden" });
        assert_eq!((reply.status, body), (403, expected));
        assert!(!reply.handler_ran());

        let json = "application/json; charset=utf-8";
        assert_eq!(reply.header("content-type"), Some(json));
        assert_eq!(reply.headers.len(), 1, "{reply:#?}");
    }
}

#[actix_web::test]
async fn a_message_a_cause_or_a_users_id_cannot_forge_a_log_line() {
    for line in ["GET /guard", "GET /gate", "GET /failure"] {
        let log = reply_to(line).await.log;
        assert!(log.contains("forged"), "{log}");
        for entry in log.split_terminator('\n') {
            assert!(entry.contains(" nestguard: "), "{log}");
            assert!(!entry.contains(['\r', '\0', '\u{1b}', '\u{2028}']), "{log}");
        }
    }
}
