//! Requests in process: no socket and no HTTP parser.

use actix_http::Request;
use actix_web::body::MessageBody;
use actix_web::dev::{Service, ServiceResponse};
use actix_web::rt::SystemRunner;
use actix_web::{Error, test};
use bench_harness::Work;

use crate::{ROLE_HEADER, Traffic};

pub struct Client<S> {
    pub system: SystemRunner,
    pub service: S,
    pub traffic: Traffic,
}

impl<S, B> Work for Client<S>
where
    S: Service<Request, Response = ServiceResponse<B>, Error = Error>,
    B: MessageBody,
{
    /// For an admin, a member and a guest: `ok` if the handler answered, or else the status.
    fn answers(&mut self) -> String {
        let answers = [Some("admin"), Some("member"), None].map(|role| {
            self.system.block_on(async {
                let request = request(&self.traffic, role);
                let response = test::call_service(&self.service, request).await;
                let status = response.status();
                if test::read_body(response).await == "ok" && status.is_success() {
                    "ok".to_owned()
                } else {
                    status.as_str().to_owned()
                }
            })
        });
        answers.join(" ")
    }

    fn repeat(&mut self, count: u64) {
        let role = self.traffic.role;
        self.system.block_on(async {
            for _ in 0..count {
                let response =
                    test::call_service(&self.service, request(&self.traffic, Some(role))).await;
                assert_eq!(response.status().is_success(), role != "member");
            }
        });
    }
}

fn request(traffic: &Traffic, role: Option<&'static str>) -> Request {
    let request = test::TestRequest::with_uri(traffic.path).method(traffic.method.clone());
    match role {
        Some(role) => request.insert_header((ROLE_HEADER, role)).to_request(),
        None => request.to_request(),
    }
}
