//! User code whose every step does what the test has told it to.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::future::pending;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::task::{Context, Poll, Waker};

use actix_web::test::TestRequest;
use nestguard::GuardsBuilder;

use crate::fixtures::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Act {
    Yes,
    No,
    Teapot,
    Fail,
    Panic,
    Hang,
}

pub type Script = BTreeMap<&'static str, Act>;

thread_local!(static SCRIPT: RefCell<Script> = RefCell::default());

pub fn act(step: &str) -> Act {
    SCRIPT.with_borrow(|script| script.get(step).copied().unwrap_or(Act::Yes))
}

pub async fn step(name: &'static str) -> Result<bool, Rejection> {
    ran(name);
    tokio::task::yield_now().await;
    match act(name) {
        Act::Yes => Ok(true),
        Act::No => Ok(false),
        Act::Teapot => Err(Rejection::new(418)),
        Act::Fail => Err(std::io::Error::other(format!("{name} is down")).into()),
        // Unlike `panic!`, this prints nothing.
        Act::Panic => resume_unwind(Box::new(name)),
        Act::Hang => pending().await,
    }
}

pub struct Step(pub &'static str);

impl CanActivate for Step {
    async fn can_activate(&self, _: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        step(self.0).await
    }
}

/// It cannot wait or return an error, so anything but a yes or a panic is a no.
impl PolicyHandler for Step {
    fn handle(&self, ability: &Ability) -> bool {
        ran(self.0);
        match act(self.0) {
            Act::Panic => resume_unwind(Box::new(self.0)),
            act => act == Act::Yes && ability.can(Action::Read, All),
        }
    }
}

pub struct Doc;

impl LoadModel for Doc {
    type Key = u32;

    async fn load(_: u32, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        Ok(step("loader").await?.then_some(Self))
    }
}

pub struct DocPolicy;

#[policy(Doc)]
impl DocPolicy {
    pub async fn open(&self, _user: &User, _doc: &Doc) -> Result<bool, Rejection> {
        step("policy").await
    }
}

/// A no from `authenticate` is bad credentials, and one from `abilities` an empty ability.
pub fn scripted(module: &str) -> GuardsBuilder {
    Guards::builder()
        .discover_in(module)
        .policy(DocPolicy)
        .authenticate(async |request: &HttpRequest| {
            if step("authenticate").await? {
                identify(request).await
            } else {
                Err(Rejection::unauthorized())
            }
        })
        .abilities(async |_: &User| {
            let mut rules = Ability::builder();
            if step("abilities").await? {
                rules.can(Action::Read, All);
            }
            Ok::<_, Rejection>(rules.build())
        })
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Status(u16),
    Panicked,
    /// It never finished, and was dropped as a closed connection drops it.
    Cancelled,
}

/// How the request ended, and its trail.
pub fn play(app: &impl Site, request: TestRequest, script: &Script) -> (Ending, Vec<String>) {
    SCRIPT.set(script.clone());
    let mut sending = Box::pin(send(app, request));
    let mut context = Context::from_waker(Waker::noop());
    let mut ending = Ending::Cancelled;
    // Each step yields once, so this is far more than any request needs.
    for _ in 0..64 {
        match catch_unwind(AssertUnwindSafe(|| sending.as_mut().poll(&mut context))) {
            Ok(Poll::Ready(reply)) => return (Ending::Status(reply.status), reply.trail),
            Ok(Poll::Pending) => {}
            Err(_) => {
                ending = Ending::Panicked;
                break;
            }
        }
    }
    drop(sending);
    (ending, take_trail())
}
