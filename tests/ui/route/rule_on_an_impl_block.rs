use nestguard::prelude::*;

struct Cats;

#[roles("admin")]
impl Cats {}

fn main() {}
