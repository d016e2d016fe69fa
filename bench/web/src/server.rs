//! A real server with one worker, on loopback.

use std::io;

use actix_web::body::MessageBody;
use actix_web::dev::{ServiceFactory, ServiceRequest, ServiceResponse};
use actix_web::{App, Error, HttpServer, rt};
use cpu_time::ProcessTime;

/// Prints its port, serves until standard input closes, then prints the CPU seconds that it used.
/// It therefore cannot outlive the driver.
pub async fn serve<T, B>(app: impl Fn() -> App<T> + Clone + Send + 'static) -> io::Result<()>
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
    let server = HttpServer::new(app).workers(1).bind(("127.0.0.1", 0))?;
    println!("{}", server.addrs()[0].port());
    let start = ProcessTime::now();
    rt::spawn(server.run());
    rt::task::spawn_blocking(|| io::copy(&mut io::stdin(), &mut io::sink())).await??;
    println!("{}", start.elapsed().as_secs_f64());
    Ok(())
}
