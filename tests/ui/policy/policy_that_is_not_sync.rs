use nestguard::prelude::*;

struct PostPolicy(std::cell::Cell<u8>);

#[policy(String)]
impl PostPolicy {}

fn main() {}
