//! The Rust decision engines. Whatever an engine lets its user prepare once is prepared outside
//! the loop, and none caches answers.

mod with_casbin;
mod with_cedar;
mod with_gatehouse;

fn main() {
    let (contender, work) = bench_harness::chosen();
    match contender.as_str() {
        "casbin" => with_casbin::run(&work),
        "cedar-policy" => with_cedar::run(&work),
        "gatehouse" => with_gatehouse::run(&work),
        other => panic!("no contender is called {other}"),
    }
}
