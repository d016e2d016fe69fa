use nestguard::prelude::*;

#[derive(Principal)]
struct User;

struct PostPolicy;

#[policy]
impl PostPolicy {
    fn create(&self, _: &User) -> bool {
        true
    }
}

fn main() {}
