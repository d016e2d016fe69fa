use nestguard::prelude::*;

#[derive(Principal)]
struct User;

struct Post;

struct PostPolicy;

#[policy(Post)]
impl PostPolicy {
    fn create(&self, _: &User) -> bool {
        true
    }
}

#[can(PostPolicy::craete)]
async fn handler() -> String {
    String::new()
}

fn main() {}
