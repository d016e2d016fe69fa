use nestguard::prelude::*;

#[derive(Principal)]
struct User;

struct Post;

struct PostPolicy;

#[policy(Post)]
impl PostPolicy {
    fn update<T>(&self, _: &User, _: &T) -> bool {
        true
    }
}

fn main() {}
