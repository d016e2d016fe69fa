use nestguard::prelude::*;

#[controller("/cats")]
#[path = "../../src/trail.rs"]
mod cats;

fn main() {}
