//! A route about one record: with `#[can]` and a `Model`, and with the same load and `if` by hand.

use std::hint::black_box;

use actix_web::error::{ErrorForbidden, ErrorUnauthorized};
use actix_web::{App, Error, HttpRequest, web};
use nestguard::prelude::*;

use crate::user::{Role, User, identify};

struct Cat {
    owner: i64,
}

fn find(id: i64) -> Cat {
    black_box(Cat { owner: id })
}

fn may_feed(user: &User, cat: &Cat) -> bool {
    user.id == cat.owner && user.is(Role::Admin)
}

impl LoadModel for Cat {
    type Key = i64;

    async fn load(id: i64, _: &ExecutionContext<'_>) -> Result<Option<Self>, Rejection> {
        Ok(Some(find(id)))
    }
}

#[derive(Default)]
struct CatPolicy;

#[policy(Cat)]
impl CatPolicy {
    fn feed(&self, user: &User, cat: &Cat) -> bool {
        may_feed(user, cat)
    }
}

#[nestguard::routes::get("/cats/{cat}")]
#[can(CatPolicy::feed, _cat)]
async fn guarded(_cat: Model<Cat>) -> &'static str {
    "ok"
}

#[actix_web::get("/cats/{cat}")]
async fn by_hand(request: HttpRequest, id: web::Path<i64>) -> Result<&'static str, Error> {
    let user = identify(&request)
        .await?
        .ok_or_else(|| ErrorUnauthorized("Unauthorized"))?;
    if !may_feed(&user, &find(*id)) {
        return Err(ErrorForbidden("Forbidden"));
    }
    Ok("ok")
}

pub fn run(work: &str) {
    let guards = crate::door::set_up();
    bench_web::run(work, move |_| {
        App::new().wrap(guards.clone()).service(guarded)
    });
}

pub fn run_by_hand(work: &str) {
    bench_web::run(work, |_| App::new().service(by_hand));
}
