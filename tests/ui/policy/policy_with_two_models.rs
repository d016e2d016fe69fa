use nestguard::prelude::*;

#[derive(Principal)]
struct User;

struct Post;

struct PostPolicy;

#[policy(Post, User)]
impl PostPolicy {
    fn create(&self, _: &User) -> bool {
        true
    }
}

fn main() {}
