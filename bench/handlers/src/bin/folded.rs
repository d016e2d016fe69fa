//! The handlers with no authorization, but each with an extractor type of its own. It is compiled
//! and never run, so the extractor does nothing.

use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::error::ErrorNotImplemented;
use actix_web::{
    App, Error, FromRequest, HttpRequest, HttpResponse, HttpServer, get, post, put, web,
};

// Changing the variable makes cargo compile this file again.
const _: Option<&str> = option_env!("BUILD_STAMP");

#[derive(serde::Deserialize, serde::Serialize)]
struct Cat {
    name: String,
}

struct Folded<const HANDLER: usize, Arguments>(Arguments);

impl<const HANDLER: usize, Arguments> FromRequest for Folded<HANDLER, Arguments> {
    type Error = Error;
    type Future = Ready<Result<Self, Error>>;

    fn from_request(_: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(Err(ErrorNotImplemented("")))
    }
}

include!(concat!(env!("OUT_DIR"), "/folded.rs"));

#[actix_web::main]
async fn main() -> std::io::Result<()> {
    let server = HttpServer::new(|| App::new().configure(routes));
    server.bind(("127.0.0.1", 0))?.run().await
}
