use nestguard::prelude::*;

#[derive(Principal)]
struct User;

struct Post;

struct PostPolicy;

macro_rules! refuse {
    ($name:ident) => {
        fn $name(&self, _: &User, _: &Post) -> bool {
            false
        }
    };
}

#[policy(Post)]
impl PostPolicy {
    refuse!(delete);
}

fn main() {}
