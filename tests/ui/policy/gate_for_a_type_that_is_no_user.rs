use nestguard::prelude::*;

struct User;

fn main() {
    let _ = Guards::builder().define("open", |_: &User| true);
}
