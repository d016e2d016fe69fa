//! nestguard, and the floors: bare actix and a hand-written `if`.

mod ability;
mod catalog;
mod door;
mod gate;
mod guards;
mod model;
mod user;

use std::hint::black_box;

use bench_harness::articles::{ARTICLES, Asker, USER, by_hand};

fn main() {
    let (contender, work) = bench_harness::chosen();
    match (contender.as_str(), work.as_str()) {
        ("bare", _) => bench_web::bare::run(&work),
        ("by-hand", _) if work.contains(':') => model::run_by_hand(&work),
        ("by-hand", _) => {
            let (user, articles) = black_box((USER, ARTICLES));
            bench_harness::measure(Asker(|verb, at| by_hand(user, verb, &articles[at])));
        }
        ("nestguard", "check" | "crowded" | "build") => ability::run(&work),
        ("nestguard", "gate") => gate::run(),
        ("nestguard", "bind") => catalog::bind(),
        ("nestguard", _) => door::run(&work, false),
        ("nestguard-open", _) => door::run(&work, true),
        ("nestguard-global", _) => guards::run(&work),
        ("nestguard-can", _) => model::run(&work),
        ("nestguard-catalog", _) => catalog::run(&work),
        (other, _) => panic!("no contender is called {other}"),
    }
}
