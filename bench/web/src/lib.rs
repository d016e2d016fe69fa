//! What the HTTP contenders share. Each serves `GET /cats` and `POST /cats` to the role `admin`,
//! which it reads from a header.

pub mod bare;
mod client;
mod server;
mod traffic;

use actix_web::body::MessageBody;
use actix_web::dev::{ServiceFactory, ServiceRequest, ServiceResponse};
use actix_web::http::header::HeaderName;
use actix_web::web::{self, ServiceConfig};
use actix_web::{App, Error, Handler, HttpRequest, Responder, rt, test};

use traffic::Traffic;

const ROLE_HEADER: &str = "x-role";

/// Parsed once: a look-up by string would add an allocation to every contender's request.
static ROLE_NAME: HeaderName = HeaderName::from_static(ROLE_HEADER);

/// The role that the request claims.
#[inline]
pub fn claimed_role(request: &HttpRequest) -> Option<&[u8]> {
    Some(request.headers().get(&ROLE_NAME)?.as_bytes())
}

/// Mounts routes for the router to pass over before it reaches `/cats`, up to `routes` in all.
/// They share a handler, because a thousand distinct ones would take minutes to compile.
pub fn pad<F, Args>(config: &mut ServiceConfig, routes: usize, handler: F)
where
    F: Handler<Args, Output: Responder + 'static>,
    Args: actix_web::FromRequest + 'static,
{
    for n in 1..routes {
        let resource = web::resource(format!("/other/{n}")).name(&format!("other{n}"));
        config.service(resource.route(web::get().to(handler.clone())));
    }
}

/// Does what the command line asks with the app, which `app` builds for a number of routes.
pub fn run<T, B>(work: &str, app: impl Fn(usize) -> App<T> + Clone + Send + 'static)
where
    T: ServiceFactory<
            ServiceRequest,
            Config = (),
            Response = ServiceResponse<B>,
            Error = Error,
            InitError = (),
        > + 'static,
    B: MessageBody + 'static,
{
    let traffic = Traffic::parse(work).expect("WORK is like GET:admin:100");
    let system = rt::System::new();
    if bench_harness::mode() == "serve" {
        let served = system.block_on(server::serve(move || app(traffic.routes)));
        served.expect("the server runs");
    } else {
        let service = system.block_on(test::init_service(app(traffic.routes)));
        bench_harness::measure(client::Client {
            system,
            service,
            traffic,
        });
    }
}
