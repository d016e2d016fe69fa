use nestguard::prelude::*;

#[derive(Principal)]
struct User;

struct Post;

struct PostPolicy;

#[policy(Post)]
impl PostPolicy {
    async fn update(&self, _: &User, _: &Post) -> bool {
        let open = std::rc::Rc::new(true);
        std::future::ready(()).await;
        *open
    }
}

fn main() {}
