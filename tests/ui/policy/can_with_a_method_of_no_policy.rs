use nestguard::prelude::*;

#[derive(Principal)]
struct User;

struct PostPolicy;

impl PostPolicy {
    fn create(&self, _: &User) -> bool {
        true
    }
}

#[can(PostPolicy::create)]
async fn handler() -> String {
    String::new()
}

fn main() {}
