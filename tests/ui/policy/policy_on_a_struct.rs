use nestguard::prelude::*;

#[policy(String)]
struct PostPolicy;

fn main() {}
