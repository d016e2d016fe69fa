use nestguard::prelude::*;

struct PostPolicy;

trait Rules {}

#[policy(String)]
impl Rules for PostPolicy {}

fn main() {}
