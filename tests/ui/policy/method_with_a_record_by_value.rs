use nestguard::prelude::*;

#[derive(Principal)]
struct User;

struct Post;

struct PostPolicy;

#[policy(Post)]
impl PostPolicy {
    fn update(&self, _: &User, _: Post) -> bool {
        true
    }
}

fn main() {}
