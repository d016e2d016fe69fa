//! nestguard, and the floors: bare actix and a hand-written `if`.

mod ability;
mod gate;
mod guards;
mod user;

use std::hint::black_box;

use bench_harness::articles::{ARTICLES, Asker, USER, by_hand};

fn main() {
    let (contender, work) = bench_harness::chosen();
    match (contender.as_str(), work.as_str()) {
        ("bare", _) => bench_web::bare::run(&work),
        ("by-hand", _) => {
            let (user, articles) = black_box((USER, ARTICLES));
            bench_harness::measure(Asker(|verb, at| by_hand(user, verb, &articles[at])));
        }
        ("nestguard", "check" | "crowded" | "build") => ability::run(&work),
        ("nestguard", "gate") => gate::run(),
        ("nestguard", _) => guards::run(&work),
        (other, _) => panic!("no contender is called {other}"),
    }
}
