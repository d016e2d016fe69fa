//! A custom guard that reads a handler's metadata: `#[metadata(PerMinute(10))]`.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use nestguard::prelude::*;
use tokio::sync::Mutex;

use crate::models::User;

const WINDOW: Duration = Duration::from_mins(1);

/// How often one user may call a throttled route.
pub struct PerMinute(pub u32);

/// Counts each user's calls in this process. It has state, so routes say `inject(Throttle)`.
pub struct Throttle(Mutex<Window>);

struct Window {
    opened: Instant,
    calls: HashMap<i64, u32>,
}

impl Window {
    fn open() -> Self {
        Self {
            opened: Instant::now(),
            calls: HashMap::new(),
        }
    }
}

impl Default for Throttle {
    fn default() -> Self {
        Self(Mutex::new(Window::open()))
    }
}

impl CanActivate for Throttle {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        let user = ctx.user::<User>().ok_or_else(Rejection::unauthorized)?;
        let PerMinute(limit) = (ctx.reflector())
            .get_all_and_override([ctx.handler(), ctx.controller()])
            .ok_or_else(|| Rejection::internal("`Throttle` needs `#[metadata(PerMinute(..))]`"))?;

        let mut window = self.0.lock().await;
        if window.opened.elapsed() >= WINDOW {
            *window = Window::open();
        }
        let calls = window.calls.entry(user.id).or_default();
        if *calls >= *limit {
            return Err(Rejection::new(429).with_message("Try again in a minute"));
        }
        *calls += 1;
        Ok(true)
    }
}
