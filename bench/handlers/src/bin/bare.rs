//! The handlers with no authorization.

use actix_web::{App, HttpResponse, HttpServer, get, post, put, web};

// Changing the variable makes cargo compile this file again.
const _: Option<&str> = option_env!("BUILD_STAMP");

#[derive(serde::Deserialize, serde::Serialize)]
struct Cat {
    name: String,
}

include!(concat!(env!("OUT_DIR"), "/bare.rs"));

#[actix_web::main]
async fn main() -> std::io::Result<()> {
    let server = HttpServer::new(|| App::new().configure(routes));
    server.bind(("127.0.0.1", 0))?.run().await
}
