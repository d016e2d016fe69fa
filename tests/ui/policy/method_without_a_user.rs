use nestguard::prelude::*;

struct Post;

struct PostPolicy;

#[policy(Post)]
impl PostPolicy {
    fn update(&self, _: &Post) -> bool {
        true
    }
}

fn main() {}
