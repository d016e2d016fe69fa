//! Starts the demo service.

use std::io::stderr;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};

use actix_web::HttpServer;
use anyhow::Context;
use demo_app::{Config, Demo};

#[actix_web::main]
async fn main() -> anyhow::Result<()> {
    let config = Config::from_env()?;
    let demo = Demo::new(&config).await?;
    let (host, port) = (config.host.as_str(), config.port);
    let server = HttpServer::new(move || demo.app())
        .bind((host, port))
        .with_context(|| format!("cannot listen on {host}:{port}; set HOST or PORT"))?;

    // From here on, each refusal is logged with its explanation.
    tracing_subscriber::fmt().with_writer(stderr).init();
    if let Some(&address) = server.addrs().first() {
        greet(address);
    }
    Ok(server.run().await?)
}

fn greet(mut address: SocketAddr) {
    if address.ip().is_unspecified() {
        address.set_ip(match address {
            SocketAddr::V4(_) => Ipv4Addr::LOCALHOST.into(),
            SocketAddr::V6(_) => Ipv6Addr::LOCALHOST.into(),
        });
    }
    let url = format!("http://{address}");
    let stats = format!(r"curl -s -w ' %{{http_code}}\n' '{url}/api/admin/stats'");
    let bearer = |username: &str| {
        let login = format!(r#"{{"username":"{username}","password":"demo-password"}}"#);
        let json = "-H 'Content-Type: application/json'";
        let token = format!(r#"curl -s '{url}/api/login' {json} -d '{login}' | cut -d'"' -f4"#);
        format!(r#"-H "Authorization: Bearer $({token})""#)
    };
    let (admin, reader) = (bearer("admin"), bearer("reader"));
    println!(
        "The nestguard demo is listening on {url}

Accounts: admin, editor, reader, owner, manager, viewer, shopkeeper, clerk, customer
Password: demo-password

# A guest gets 401:
{stats}

# admin gets 200:
{stats} {admin}

# reader gets 403:
{stats} {reader}
"
    );
}
