//! HTTP to an identity provider or a decision service, bounded in time and size.

use std::error::Error;
use std::future::pending;
use std::net::IpAddr;
use std::sync::LazyLock;
use std::time::Duration;
use std::{io, iter, mem, thread};

use reqwest::header::{ACCEPT, HeaderMap};
use reqwest::redirect::Policy;
use reqwest::{Client, RequestBuilder, StatusCode, Url};
use tokio::runtime::{Builder, Handle};

const PATIENCE: Duration = Duration::from_secs(5);
const MAX_BYTES: usize = 1024 * 1024;

/// A thread of its own, so that a fetch and its connections outlive the request and the worker
/// that began them.
pub(crate) fn background() -> Result<&'static Handle, String> {
    static RUNTIME: LazyLock<io::Result<Handle>> = LazyLock::new(|| {
        let runtime = Builder::new_current_thread().enable_all().build()?;
        let handle = runtime.handle().clone();
        (thread::Builder::new().name("nestguard".to_owned()))
            .spawn(move || runtime.block_on(pending::<()>()))?;
        Ok(handle)
    });
    RUNTIME
        .as_ref()
        .map_err(|cause| format!("no thread for HTTP could start: {cause}"))
}

pub(crate) fn parse(url: &str) -> Result<Url, String> {
    let url = Url::parse(url).map_err(|cause| format!("it is no URL: {cause}"))?;
    if !url.username().is_empty() || url.password().is_some() {
        return Err("a URL with a password would end up in the log; remove it".to_owned());
    }
    Ok(url)
}

/// A URL at which nobody on the way can change the answer.
pub(crate) fn secure(url: &str) -> Result<Url, String> {
    let url = parse(url)?;
    match url.scheme() {
        "https" => Ok(url),
        "http" if is_loopback(&url) => Ok(url),
        _ => Err(format!("{url} must be `https`, unless it is on loopback")),
    }
}

pub(crate) fn is_loopback(url: &Url) -> bool {
    let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
    host == "localhost" || host.parse().is_ok_and(|it: IpAddr| it.is_loopback())
}

pub(crate) fn client_for(url: &Url) -> Result<Client, String> {
    let mut builder = Client::builder().timeout(PATIENCE).redirect(Policy::none());
    if is_loopback(url) {
        builder = builder.no_proxy();
    }
    if url.scheme() == "http" {
        // A machine with no certificates can still reach its own provider.
        builder = builder.tls_certs_only([]);
    }
    let builder = builder.user_agent(concat!("nestguard/", env!("CARGO_PKG_VERSION")));
    builder.build().map_err(|it| causes(&it))
}

pub(crate) struct Answer {
    pub status: StatusCode,
    #[cfg_attr(
        not(feature = "oidc"),
        expect(dead_code, reason = "only keys are cached")
    )]
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

pub(crate) async fn send(request: RequestBuilder) -> Result<Answer, String> {
    let exchange = background()?.spawn(async {
        let sent = request.header(ACCEPT, "application/json").send().await;
        let mut response = sent.map_err(|it| causes(&it.without_url()))?;
        let mut body = Vec::new();
        while let Some(chunk) = response.chunk().await.map_err(|it| causes(&it))? {
            if body.len() + chunk.len() > MAX_BYTES {
                return Err("the answer is over 1 MiB".to_owned());
            }
            body.extend_from_slice(&chunk);
        }
        Ok(Answer {
            status: response.status(),
            headers: mem::take(response.headers_mut()),
            body,
        })
    });
    exchange.await.map_err(|it| it.to_string())?
}

impl Answer {
    pub fn success(self) -> Result<Self, String> {
        match self.status {
            StatusCode::OK => Ok(self),
            status => Err(format!("the answer is {status}")),
        }
    }
}

fn causes(error: &dyn Error) -> String {
    let chain = iter::successors(Some(error), |it| (*it).source());
    chain
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(": ")
}
