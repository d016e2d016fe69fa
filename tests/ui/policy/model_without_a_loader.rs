use nestguard::prelude::*;

struct Post;

#[can("update", _post)]
async fn handler(_post: Model<Post>) -> String {
    String::new()
}

fn main() {}
