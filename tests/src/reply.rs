//! Sends a request, and gathers everything that came of it.

use actix_http::Request;
use actix_web::body::MessageBody;
use actix_web::dev::{Service, ServiceResponse};
use actix_web::http::header::HeaderMap;
use actix_web::test::{self, TestRequest};

use crate::{take_log, take_trail};

pub const FORBIDDEN: &str =
    r#"{"statusCode":403,"message":"Forbidden resource","error":"Forbidden"}"#;
pub const UNAUTHORIZED: &str = r#"{"statusCode":401,"message":"Unauthorized"}"#;
pub const NOT_FOUND: &str = r#"{"statusCode":404,"message":"Not Found"}"#;
pub const FAILED: &str = r#"{"statusCode":500,"message":"Internal server error"}"#;

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: String,
    /// What [`ran`](crate::ran) recorded during the request.
    pub trail: Vec<String>,
    pub log: String,
}

/// A request from a line such as `"POST /cats"`.
pub fn request(line: &str) -> TestRequest {
    let (method, path) = line.split_once(' ').unwrap();
    TestRequest::with_uri(path).method(method.parse().unwrap())
}

pub async fn send<B: MessageBody>(
    app: &impl Service<Request, Response = ServiceResponse<B>, Error = actix_web::Error>,
    request: TestRequest,
) -> Reply {
    drop((take_trail(), take_log()));
    let response = test::call_service(app, request.to_request()).await;
    let (status, headers) = (response.status().as_u16(), response.headers().clone());
    Reply {
        status,
        headers,
        body: String::from_utf8_lossy(&test::read_body(response).await).into_owned(),
        trail: take_trail(),
        log: take_log(),
    }
}

impl Reply {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap())
    }

    pub fn handler_ran(&self) -> bool {
        self.trail.iter().any(|what| what == "handler")
    }

    /// A success that came from the handler.
    #[track_caller]
    pub fn assert_allowed(&self) {
        assert!(self.status < 300 && self.handler_ran(), "{self:#?}");
    }

    /// This body with its own `statusCode`, and the handler did not run.
    #[track_caller]
    pub fn assert_refused(&self, body: &str) {
        assert_eq!(self.body, body, "{self:#?}");
        let json: serde_json::Value = serde_json::from_str(body).unwrap();
        assert_eq!(json["statusCode"], self.status, "{self:#?}");
        assert!(!self.handler_ran(), "{self:#?}");
    }

    /// A 500 whose error line has these words, and the handler did not run.
    #[track_caller]
    pub fn assert_failed(&self, logged: &str) {
        self.assert_refused(FAILED);
        let mut errors = self.log.lines().filter(|line| line.contains("ERROR"));
        assert!(errors.any(|line| line.contains(logged)), "{self:#?}");
    }
}
