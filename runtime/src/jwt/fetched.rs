//! A provider's keys, kept fresh.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use arc_swap::ArcSwapOption;
use reqwest::{Client, Url};
use serde::Deserialize;
use tokio::sync::{Mutex, Notify, OwnedMutexGuard};

use super::KeyError;
use super::error::unavailable;
use super::freshness::lifetime;
use super::jwk::{self, Wanted};
use super::key::KeySet;
use super::token::Token;
use crate::Rejection;
use crate::client::{Answer, background, client_for, is_loopback, secure, send};

/// The least time between fetches that tokens cause, and the most between tries after a failure.
const PAUSE: Duration = Duration::from_secs(10);
/// How long keys outlive the time at which they should have been refreshed.
const GRACE: Duration = Duration::from_hours(6);

pub(super) struct Fetched {
    /// With one, `url` is that of its discovery document.
    pub issuer: Option<String>,
    pub url: Url,
    client: Client,
    current: ArcSwapOption<Current>,
    /// Held during a fetch, so that all workers share one.
    history: Arc<Mutex<History>>,
    /// Told after each fetch, which moves the next one.
    rescheduled: Arc<Notify>,
}

struct Current {
    keys: Arc<KeySet>,
    usable_until: Instant,
}

#[derive(Default)]
struct History {
    last: Option<Attempt>,
    /// When a token with an unknown key last caused a fetch.
    last_asked: Option<Instant>,
    failures: u32,
    /// From the discovery document.
    set: Option<(Url, Client)>,
    /// The last good answer. While it is the same, its keys are not read, and logged, again.
    read: Option<(Vec<u8>, Arc<KeySet>)>,
}

struct Attempt {
    began: Instant,
    ended: Instant,
    next: Instant,
    failure: Option<String>,
}

impl Fetched {
    pub fn of_issuer(issuer: &str) -> Result<Arc<Self>, KeyError> {
        let url = format!(
            "{}/.well-known/openid-configuration",
            issuer.trim_end_matches('/')
        );
        Self::new(Some(issuer.to_owned()), &url)
    }

    pub fn of_url(url: &str) -> Result<Arc<Self>, KeyError> {
        Self::new(None, url)
    }

    fn new(issuer: Option<String>, url: &str) -> Result<Arc<Self>, KeyError> {
        let unusable = |cause| KeyError(format!("keys cannot be fetched from there: {cause}"));
        let url = secure(url).map_err(unusable)?;
        Ok(Arc::new(Self {
            issuer,
            client: client_for(&url).map_err(unusable)?,
            url,
            current: ArcSwapOption::empty(),
            history: Arc::default(),
            rescheduled: Arc::default(),
        }))
    }

    pub async fn ready(self: &Arc<Self>) -> Result<(), String> {
        let arrived = Instant::now();
        let history = Arc::clone(&self.history).lock_owned().await;
        if self.usable().is_some() {
            return Ok(());
        }
        // Those who waited for one fetch share its failure, and do not each wait for their own.
        let shared = history.last.as_ref().filter(|it| it.ended >= arrived);
        if let Some(failure) = shared.and_then(|it| it.failure.clone()) {
            return Err(failure);
        }
        self.refresh(history).await
    }

    /// The outer error is that it cannot be told now.
    pub async fn verify(
        self: &Arc<Self>,
        token: &Token<'_>,
    ) -> Result<Result<(), &'static str>, Rejection> {
        // A set that has the token's key has the last word.
        let settled = || {
            let keys = &self.usable()?.keys;
            let has_its_key = || {
                keys.0
                    .iter()
                    .any(|it| it.id.is_some() && it.id.as_deref() == token.key_id())
            };
            Some(token.verify(keys)).filter(|it| it.is_ok() || has_its_key())
        };
        if let Some(answer) = settled() {
            return Ok(answer);
        }
        let arrived = Instant::now();
        let history = Arc::clone(&self.history).lock_owned().await;
        let has_changed = history.last.as_ref().is_some_and(|it| it.ended >= arrived);
        if has_changed && let Some(answer) = settled() {
            return Ok(answer);
        }
        self.seek(history, arrived)
            .await
            .map_err(|it| unavailable(&it))?;
        let current = self
            .usable()
            .ok_or_else(|| unavailable("the provider's keys are out of date"))?;
        Ok(token.verify(&current.keys))
    }

    /// Fetches for a token whose key is unknown, unless that has just been done.
    async fn seek(
        self: &Arc<Self>,
        mut history: OwnedMutexGuard<History>,
        arrived: Instant,
    ) -> Result<(), String> {
        if let Some(last) = &history.last {
            let is_answered =
                last.began >= arrived || (last.failure.is_some() && last.ended >= arrived);
            if is_answered || history.last_asked.is_some_and(|it| it.elapsed() < PAUSE) {
                return last.failure.clone().map_or(Ok(()), Err);
            }
            // With no keys at all, the background is trying already.
            if let (Some(failure), None) = (&last.failure, self.usable()) {
                return Err(failure.clone());
            }
            history.last_asked = Some(Instant::now());
        }
        self.refresh(history).await
    }

    fn usable(&self) -> Option<Arc<Current>> {
        self.current
            .load_full()
            .filter(|it| Instant::now() < it.usable_until)
    }

    /// In the background, so that it ends even if the request that waits for it does not.
    async fn refresh(
        self: &Arc<Self>,
        mut history: OwnedMutexGuard<History>,
    ) -> Result<(), String> {
        let (this, runtime) = (Arc::clone(self), background()?);
        if history.last.is_none() {
            runtime.spawn(keep_fresh(
                Arc::downgrade(self),
                Arc::clone(&self.rescheduled),
            ));
        }
        let done = runtime.spawn(async move { this.attempt(&mut history).await });
        done.await.map_err(|it| it.to_string())?
    }

    async fn attempt(&self, history: &mut History) -> Result<(), String> {
        let began = Instant::now();
        let fetched = self.download(history).await;
        let ended = Instant::now();
        let (wait, failure) = match fetched {
            Ok((keys, lifetime)) => {
                self.current.store(Some(Arc::new(Current {
                    keys,
                    usable_until: ended + lifetime + GRACE,
                })));
                history.failures = 0;
                (lifetime, None)
            }
            Err(cause) => {
                tracing::warn!(target: "nestguard", cause, "could not fetch the provider's keys");
                let wait = PAUSE.min(Duration::from_secs(1 << history.failures.min(4)));
                history.failures = history.failures.saturating_add(1);
                (wait, Some(cause))
            }
        };
        history.last = Some(Attempt {
            began,
            ended,
            next: ended + wait,
            failure: failure.clone(),
        });
        self.rescheduled.notify_one();
        failure.map_or(Ok(()), Err)
    }

    /// After a failure the document is read again, since the set may have moved.
    async fn download(&self, history: &mut History) -> Result<(Arc<KeySet>, Duration), String> {
        let (url, client) = match (history.set.take(), &self.issuer) {
            (Some(known), _) => known,
            (None, Some(issuer)) => {
                (self.discover(issuer).await).map_err(|it| format!("{}: {it}", self.url))?
            }
            (None, None) => (self.url.clone(), self.client.clone()),
        };
        let at_url = |cause| format!("{url}: {cause}");
        let answer = send(client.get(url.clone()))
            .await
            .and_then(Answer::success)
            .map_err(at_url)?;
        let keys = match &history.read {
            Some((body, keys)) if *body == answer.body => Arc::clone(keys),
            _ => Arc::new(jwk::read(&answer.body, Wanted::Published).map_err(|it| at_url(it.0))?),
        };
        history.read = Some((answer.body, Arc::clone(&keys)));
        history.set = Some((url, client));
        Ok((keys, lifetime(&answer.headers)))
    }

    async fn discover(&self, issuer: &str) -> Result<(Url, Client), String> {
        #[derive(Deserialize)]
        struct Document {
            issuer: String,
            jwks_uri: String,
        }
        let answer = send(self.client.get(self.url.clone())).await?.success()?;
        let document: Document = serde_json::from_slice(&answer.body)
            .map_err(|it| format!("it is no discovery document: {it:.200}"))?;
        if document.issuer != issuer {
            return Err(format!(
                "its issuer is {:.200?}, which is not exactly {issuer:?}",
                document.issuer
            ));
        }
        let url = secure(&document.jwks_uri)?;
        if is_loopback(&url) && !is_loopback(&self.url) {
            return Err("its keys are on loopback, though it is not".to_owned());
        }
        Ok((url.clone(), client_for(&url)?))
    }
}

/// Refreshes with no request waiting, so that a retired key stops working on an idle server too.
/// It ends once the keys have been dropped.
async fn keep_fresh(fetched: Weak<Fetched>, rescheduled: Arc<Notify>) {
    while let Some(this) = fetched.upgrade() {
        let mut history = Arc::clone(&this.history).lock_owned().await;
        match history
            .last
            .as_ref()
            .map(|it| it.next)
            .filter(|next| *next > Instant::now())
        {
            Some(next) => {
                drop((history, this));
                // Either way it is time to look again.
                let _ = tokio::time::timeout_at(next.into(), rescheduled.notified()).await;
            }
            // A failure is logged, and is in the history.
            None => _ = this.attempt(&mut history).await,
        }
    }
}
