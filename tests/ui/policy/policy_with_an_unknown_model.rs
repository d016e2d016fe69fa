use nestguard::prelude::*;

#[derive(Principal)]
struct User;

struct PostPolicy;

#[policy(Psot)]
impl PostPolicy {
    fn create(&self, _: &User) -> bool {
        true
    }
}

fn main() {}
