//! actix-web-grants, with roles as an enum and as strings.

mod with_enum;
mod with_strings;

fn main() {
    let (contender, work) = bench_harness::chosen();
    match contender.as_str() {
        "grants-enum" => with_enum::run(&work),
        "grants-strings" => with_strings::run(&work),
        other => panic!("no contender is called {other}"),
    }
}
