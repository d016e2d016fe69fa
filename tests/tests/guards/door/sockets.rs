//! WebSockets, uploads and CORS, against a real server on the loopback interface.

use std::io::{BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpStream};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use actix_web::HttpServer;
use futures_util::StreamExt;
use nestguard::GuardsBuilder;

use super::denying_guests;
use crate::fixtures::*;

const PATIENCE: Duration = Duration::from_secs(30);

const HANDSHAKE: &str = "connection: upgrade\r\nupgrade: websocket\r\nsec-websocket-version: 13\r\n\
    sec-websocket-key: dGhlIHNhbXBsZSBub25jZQ==\r\n";

/// The text "hi" as a client's frame, with a mask of zeros.
const FRAME: &[u8] = b"\x81\x82\0\0\0\0hi";

type Events = web::Data<Sender<String>>;

async fn socket(
    request: HttpRequest,
    body: web::Payload,
    events: Events,
) -> actix_web::Result<HttpResponse> {
    events.send("handler".to_owned()).unwrap();
    let (response, session, mut messages) = actix_ws::handle(&request, body)?;
    actix_web::rt::spawn(async move {
        let event = match messages.next().await {
            Some(Ok(actix_ws::Message::Text(text))) => text.to_string(),
            _ => "no message".to_owned(),
        };
        events.send(event).unwrap();
        drop(session);
    });
    // Lets that task have its turn before the response meets any guard.
    tokio::task::yield_now().await;
    Ok(response)
}

#[public]
async fn public_socket(
    request: HttpRequest,
    body: web::Payload,
    events: Events,
) -> actix_web::Result<HttpResponse> {
    socket(request, body, events).await
}

async fn upload(mut body: web::Payload, events: Events) -> &'static str {
    events.send("handler".to_owned()).unwrap();
    while body.next().await.is_some() {}
    "stored"
}

struct Client {
    address: SocketAddr,
    events: Receiver<String>,
}

impl Client {
    /// The response's head. The connection stays open as long as the stream is kept.
    fn ask(&self, line: &str, headers: &str, body: &[u8]) -> (String, TcpStream) {
        let mut stream = TcpStream::connect(self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let head = format!("{line} HTTP/1.1\r\nhost: test\r\n{headers}\r\n");
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        let lines = BufReader::new(&stream).lines().map(Result::unwrap);
        let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
        (head.join("\n"), stream)
    }

    #[track_caller]
    fn expect(&self, (head, _open): (String, TcpStream), status: u16, events: &[&str]) -> String {
        assert!(head.starts_with(&format!("HTTP/1.1 {status}")), "{head}");
        for event in events {
            assert_eq!(self.events.recv_timeout(PATIENCE).unwrap(), *event);
        }
        assert_eq!(self.events.try_recv().ok(), None);
        head
    }
}

async fn with_server(guards: GuardsBuilder, talk: fn(&Client)) {
    let (sender, events) = channel::<String>();
    let (sender, guards) = (web::Data::new(sender), guards.build().unwrap());
    let app = move || {
        let cors = actix_cors::Cors::default().allowed_origin("https://app.example");
        (App::new().app_data(sender.clone()).wrap(guards.clone()))
            .wrap(cors.allow_any_method().allow_any_header())
            .route("/socket", web::get().to(socket))
            .route("/public", web::get().to(public_socket))
            .route("/upload", web::put().to(upload))
    };
    let server = HttpServer::new(app).workers(1).disable_signals();
    let server = server.bind(("127.0.0.1", 0)).unwrap();
    let address = server.addrs()[0];
    let server = server.run();
    let handle = server.handle();
    actix_web::rt::spawn(server);

    let talked = web::block(move || talk(&Client { address, events })).await;
    handle.stop(false).await;
    talked.unwrap();
}

#[actix_web::test]
async fn a_guests_websocket_and_streaming_upload_start_nothing() {
    with_server(denying_guests(), |client| {
        client.expect(client.ask("GET /socket", HANDSHAKE, FRAME), 401, &[]);
        let chunked = "transfer-encoding: chunked\r\n";
        client.expect(client.ask("PUT /upload", chunked, b"2\r\nhi\r\n"), 401, &[]);

        let member = |headers| format!("x-user: member\r\n{headers}");
        let whole = b"2\r\nhi\r\n0\r\n\r\n";
        client.expect(
            client.ask("PUT /upload", &member(chunked), whole),
            200,
            &["handler"],
        );
        client.expect(
            client.ask("GET /socket", &member(HANDSHAKE), FRAME),
            101,
            &["handler", "hi"],
        );
    })
    .await;
}

#[actix_web::test]
async fn cors_works_in_a_browsers_order() {
    with_server(denying_guests(), |client| {
        let origin = "origin: https://app.example\r\n";
        let preflight = format!("{origin}access-control-request-method: PUT\r\naccess-control-request-headers: x-user\r\n");
        let write = format!("{origin}content-length: 0\r\n");
        for head in [
            client.expect(client.ask("OPTIONS /upload", &preflight, b""), 200, &[]),
            client.expect(client.ask("PUT /upload", &format!("{write}x-user: member\r\n"), b""), 200, &["handler"]),
            // The page must be able to read its 401.
            client.expect(client.ask("PUT /upload", &write, b""), 401, &[]),
        ] {
            assert!(head.contains("access-control-allow-origin: https://app.example"), "{head}");
        }
    })
    .await;
}

#[actix_web::test]
async fn under_a_global_guard_a_guests_messages_never_reach_a_plain_websocket() {
    with_server(signing_in(module_path!()).global(AuthGuard), |client| {
        client.expect(
            client.ask("GET /socket", HANDSHAKE, FRAME),
            401,
            &["handler", "no message"],
        );
        let member = format!("x-user: member\r\n{HANDSHAKE}");
        client.expect(
            client.ask("GET /socket", &member, FRAME),
            101,
            &["handler", "hi"],
        );
        client.expect(
            client.ask("GET /public", HANDSHAKE, FRAME),
            101,
            &["handler", "hi"],
        );
    })
    .await;
}
