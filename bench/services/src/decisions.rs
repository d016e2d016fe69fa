//! One decision from Cerbos, and a list of 500.

use std::net::TcpListener;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use anyhow::{Result, ensure};
use nestguard::authzen::{AuthZen, Entity};
use nestguard::prelude::*;
use serde_json::{Value, json};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

#[derive(Principal)]
struct User;

struct Document(u32);

impl Entity for User {
    const KIND: &'static str = "user";

    fn id(&self) -> String {
        "one".to_owned()
    }

    fn properties(&self) -> Value {
        json!({"number": 1})
    }
}

impl Entity for Document {
    const KIND: &'static str = "document";

    fn id(&self) -> String {
        self.0.to_string()
    }

    fn properties(&self) -> Value {
        json!({"owner": self.0 % 2})
    }
}

struct Cerbos(Child);

impl Drop for Cerbos {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn gate(port: u16) -> Result<Gate> {
    let service = AuthZen::new(format!("http://127.0.0.1:{port}"))?;
    Ok(Guards::builder()
        .delegate::<User, Document>(service)
        .build_gate()?
        .for_user(User))
}

pub async fn run() -> Result<()> {
    let free = [
        TcpListener::bind("127.0.0.1:0")?,
        TcpListener::bind("127.0.0.1:0")?,
    ];
    let ports @ [port, _] = free.map(|it| it.local_addr().map_or(0, |it| it.port()));
    let mut start = Command::new("../tests/cerbos/start.sh");
    let _cerbos = Cerbos(
        start
            .args(ports.map(|it| it.to_string()))
            .stdout(Stdio::null())
            .spawn()?,
    );

    let gate = gate(port)?;
    let ours = async || {
        ensure!(gate.allows("edit", &Document(1)).await?);
        Ok(())
    };
    for _ in 0..300 {
        if ours().await.is_ok() {
            break;
        }
        tokio::time::sleep(Duration::from_millis(100)).await;
    }

    let client = reqwest::Client::builder()
        .no_proxy()
        .tls_certs_only([])
        .build()?;
    let url: reqwest::Url = format!("http://127.0.0.1:{port}/access/v1/evaluation").parse()?;
    let body = json!({
        "subject": {"type": "user", "id": "one", "properties": User.properties()},
        "action": {"name": "edit"},
        "resource": {"type": "document", "id": "1", "properties": Document(1).properties()},
    })
    .to_string();
    let bare = async || {
        let request = client
            .post(url.clone())
            .header("content-type", "application/json");
        let answer = request.body(body.clone()).send().await?.bytes().await?;
        ensure!(serde_json::from_slice::<Value>(&answer)?["decision"] == true);
        Ok(())
    };
    crate::compare("One decision", 5_000, ours, bare).await?;

    let (relay, requests) = counting_relay(port).await?;
    ensure!(
        self::gate(relay)?
            .filter("edit", (0..500).map(Document))
            .await?
            .len()
            == 250
    );
    println!(
        "Requests for 500 records\t{}\t500",
        requests.load(Ordering::SeqCst)
    );
    Ok(())
}

/// Passes one connection on to the port, and counts its requests.
async fn counting_relay(port: u16) -> Result<(u16, Arc<AtomicUsize>)> {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
    let (own, requests) = (listener.local_addr()?.port(), Arc::new(AtomicUsize::new(0)));
    let count = Arc::clone(&requests);
    tokio::spawn(async move {
        let (mut from, mut back) = listener.accept().await?.0.into_split();
        let (mut answers, mut to) = TcpStream::connect(("127.0.0.1", port)).await?.into_split();
        tokio::spawn(async move { tokio::io::copy(&mut answers, &mut back).await });
        let mut chunk = vec![0; 1 << 16];
        while let read @ 1.. = from.read(&mut chunk).await? {
            count.fetch_add(usize::from(chunk.starts_with(b"POST ")), Ordering::SeqCst);
            to.write_all(&chunk[..read]).await?;
        }
        std::io::Result::Ok(())
    });
    Ok((own, requests))
}
