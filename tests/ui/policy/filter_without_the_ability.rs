use nestguard::prelude::*;

#[derive(Principal)]
struct User;

struct Post;

struct PostPolicy;

#[policy(Post)]
impl PostPolicy {
    fn before(&self, _: &User) -> Option<bool> {
        None
    }
}

fn main() {}
