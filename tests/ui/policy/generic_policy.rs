use nestguard::prelude::*;

struct PostPolicy<Db>(Db);

#[policy(String)]
impl<Db> PostPolicy<Db> {}

fn main() {}
