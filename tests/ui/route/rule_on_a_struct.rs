use nestguard::prelude::*;

#[roles("admin")]
struct Cats;

fn main() {}
