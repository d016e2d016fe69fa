use std::error::Error;
use std::time::Duration;
use std::{fmt, io};

use reqwest::header::CONTENT_TYPE;
use reqwest::{Client, Url};
use serde_json::Value;

use super::batch::Request;
use crate::ability::strict;
use crate::client::{self, Answer, client_for, send};
use crate::gate::delegate::Evaluation;

const MAX_REASON_CHARS: usize = 500;

/// A decision service, for [`GuardsBuilder::delegate`](crate::GuardsBuilder::delegate). Clones share
/// its connections.
///
/// Anything but a well-formed decision is a logged 503, and never a yes or a 403. Nothing is cached.
#[derive(Clone)]
pub struct AuthZen {
    pub(super) base: Url,
    evaluation: Url,
    evaluations: Url,
    client: Client,
    token: Option<String>,
    timeout: Duration,
}

impl AuthZen {
    /// The service at this URL, which is `https` or on loopback. `access/v1/..` is added to its path.
    pub fn new(url: impl AsRef<str>) -> Result<Self, UrlError> {
        client::secure(url.as_ref())
            .and_then(Self::at)
            .map_err(UrlError)
    }

    /// Like [`new`](Self::new), but any host may be reached over `http`. Whoever can write to that
    /// network can then allow anything, so it is for one that is secured some other way.
    pub fn insecure(url: impl AsRef<str>) -> Result<Self, UrlError> {
        client::parse(url.as_ref())
            .and_then(Self::at)
            .map_err(UrlError)
    }

    fn at(base: Url) -> Result<Self, String> {
        if !matches!(base.scheme(), "http" | "https") || base.query().or(base.fragment()).is_some()
        {
            return Err("it must be an HTTP URL with no query or fragment".to_owned());
        }
        let endpoint = |name| {
            let mut url = base.clone();
            url.set_path(&format!(
                "{}/access/v1/{name}",
                base.path().trim_end_matches('/')
            ));
            url
        };
        Ok(Self {
            evaluation: endpoint("evaluation"),
            evaluations: endpoint("evaluations"),
            client: client_for(&base)?,
            base,
            token: None,
            timeout: Duration::from_secs(2),
        })
    }

    /// Sends this token with each request. It is never logged.
    #[must_use]
    pub fn bearer(mut self, token: impl AsRef<str>) -> Self {
        // One that was read from a file ends in a line break.
        self.token = Some(token.as_ref().trim().to_owned());
        self
    }

    /// How long one request may take. It is two seconds by default.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    pub(super) async fn ask(&self, request: &Request<'_>) -> Result<Vec<Evaluation>, String> {
        let count = request.evaluations.len();
        let url = if count == 0 {
            &self.evaluation
        } else {
            &self.evaluations
        };
        let body = serde_json::to_vec(request).map_err(|it| it.to_string())?;
        let mut post = self.client.post(url.clone()).timeout(self.timeout);
        if let Some(token) = &self.token {
            post = post.bearer_auth(token);
        }
        let answer = send(post.header(CONTENT_TYPE, "application/json").body(body)).await;
        let evaluations = answer
            .and_then(Answer::success)
            .and_then(|it| self.read(&it.body, count));
        evaluations.map_err(|cause| format!("{url}: {cause}"))
    }

    /// `count` is 0 for a request that is no batch.
    fn read(&self, body: &[u8], count: usize) -> Result<Vec<Evaluation>, String> {
        let answer = str::from_utf8(body)
            .ok()
            .and_then(|it| strict::parse(it, 0).ok());
        let answer = answer.ok_or("the answer is not JSON, or repeats a key")?;
        match answer.get("evaluations").and_then(Value::as_array) {
            _ if count == 0 => Ok(vec![self.evaluation(&answer)?]),
            Some(all) if all.len() == count => self
                .context(&answer)
                .and_then(|_| all.iter().map(|it| self.evaluation(it)).collect()),
            _ => Err(format!("the answer is not a list of {count} decisions")),
        }
    }

    fn evaluation(&self, item: &Value) -> Result<Evaluation, String> {
        let reason = self.context(item)?;
        let allowed = item.get("decision").and_then(Value::as_bool);
        Ok(Evaluation {
            allowed: allowed.ok_or("the answer has no \"decision\" of true or false")?,
            reason,
        })
    }

    /// Its text for the log, unless it holds an error.
    fn context(&self, item: &Value) -> Result<Option<Box<str>>, String> {
        let context = match item.get("context") {
            None | Some(Value::Null) => return Ok(None),
            Some(context) => context,
        };
        let mut text = context.to_string();
        // A service may quote the request's headers.
        if let Some(token) = self.token.as_ref().filter(|it| !it.is_empty()) {
            text = text.replace(token, "<token>");
        }
        let text: String = text.chars().take(MAX_REASON_CHARS).collect();
        match context.as_object() {
            Some(all) if all.is_empty() => Ok(None),
            Some(all) if all.get("error").is_none_or(Value::is_null) => Ok(Some(text.into())),
            _ => Err(format!("it could not decide: {text}")),
        }
    }
}

impl fmt::Debug for AuthZen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AuthZen")
            .field("url", &self.base.as_str())
            .finish_non_exhaustive()
    }
}

/// Why a decision service cannot be asked at a URL.
#[derive(Clone, Debug)]
pub struct UrlError(String);

impl fmt::Display for UrlError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a decision service cannot be asked there: {}", self.0)
    }
}

impl Error for UrlError {}

/// So that `?` works in a `main` that returns `io::Result`.
impl From<UrlError> for io::Error {
    fn from(error: UrlError) -> Self {
        Self::other(error)
    }
}
