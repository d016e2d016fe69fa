//! Panics and dropped connections, against a real server on the loopback interface.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use actix_web::HttpServer;

use crate::fixtures::*;

const PATIENCE: Duration = Duration::from_secs(30);

/// The trail cannot be used here, since the worker is another thread.
struct Events(Sender<&'static str>);

struct Leaving<'a>(&'a Events);

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        self.0.0.send("guard left").unwrap();
    }
}

impl CanActivate for Events {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        self.0.send("guard entered").unwrap();
        let _leaving = Leaving(self);
        match ctx.param::<String>("act")?.as_str() {
            "hang" => std::future::pending().await,
            "panic" => std::panic::resume_unwind(Box::new(())),
            _ => Ok(true),
        }
    }
}

#[get("/{act}")]
#[use_guards(inject(Events))]
#[roles(Role::Admin)]
async fn act(events: web::Data<Events>) -> &'static str {
    events.0.send("handler").unwrap();
    "handled"
}

fn open(address: SocketAddr, user: &str, path: &str) -> TcpStream {
    let mut stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    let head = format!("GET {path} HTTP/1.1\r\nhost: test\r\nconnection: close\r\nx-user: {user}");
    stream.write_all((head + "\r\n\r\n").as_bytes()).unwrap();
    stream
}

fn answer(mut stream: TcpStream) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    text
}

fn talk(address: SocketAddr, events: &Receiver<&str>) {
    let next = || events.recv_timeout(PATIENCE).unwrap();
    let serves_correctly = || {
        assert!(answer(open(address, "member", "/pass")).ends_with(FORBIDDEN));
        assert!(answer(open(address, "admin", "/pass")).ends_with("handled"));
        let seen: Vec<_> = events.try_iter().collect();
        let guard = ["guard entered", "guard left"];
        assert_eq!(seen, [&guard[..], &guard, &["handler"]].concat());
    };

    let waiting = open(address, "admin", "/hang");
    assert_eq!(next(), "guard entered");
    drop(waiting);
    assert_eq!(next(), "guard left");
    serves_correctly();

    assert_eq!(answer(open(address, "admin", "/panic")), "");
    assert_eq!([next(), next()], ["guard entered", "guard left"]);
    serves_correctly();
}

#[actix_web::test]
async fn a_worker_serves_correctly_after_a_dropped_connection_and_a_panic() {
    let (sender, events) = channel();
    let sender = web::Data::new(Events(sender));
    let guards = signing_in(module_path!()).build().unwrap();
    let app = move || {
        let app = App::new().app_data(sender.clone());
        app.wrap(guards.clone()).service(act)
    };
    let server = (HttpServer::new(app).workers(1).disable_signals())
        // Otherwise actix lets a request run on after its client has gone.
        .h1_allow_half_closed(false)
        .bind(("127.0.0.1", 0))
        .unwrap();
    let address = server.addrs()[0];
    let server = server.run();
    let handle = server.handle();
    actix_web::rt::spawn(server);

    let talked = web::block(move || talk(address, &events)).await;
    handle.stop(false).await;
    talked.unwrap();
}
