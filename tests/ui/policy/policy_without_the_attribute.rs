use nestguard::prelude::*;

struct PostPolicy;

fn main() {
    let _ = Guards::builder().policy(PostPolicy);
}
